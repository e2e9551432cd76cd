package io.clearway.navigate.dodge;

import static io.clearway.core.model.State.SPEED;
import static io.clearway.core.model.State.X;
import static io.clearway.core.model.State.Y;
import static io.clearway.core.model.State.YAW;

import io.clearway.core.geometry.World;
import io.clearway.core.model.Limits;
import io.clearway.core.model.State;
import io.clearway.core.motion.GroundCheck;
import io.clearway.core.motion.Mover;
import io.clearway.core.motion.Proximity;
import io.clearway.core.motion.RobotSpec;
import io.clearway.core.motion.Route;
import io.clearway.core.motion.SeenGround;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** Chooses between a robot's route and a manoeuvre, by the time that each costs and the risk that it runs. */
public final class Dodger {
    /** Seconds of risk that are not worth leaving the route for, and by which the route is preferred to a manoeuvre. */
    private static final double ROUTE_BONUS = 0.4;
    /** A route's risk counts this many times: it is judged as if the robot were just on it, and a manoeuvre is not. */
    private static final double ROUTE_DOUBT = 2;
    /** Seconds by which the present manoeuvre is preferred, so that the robot does not waver. */
    private static final double LOYALTY = 0.15;
    /** Seconds within which a manoeuvre must be clear of still things, beyond the time to brake. */
    private static final double CLEAR_FOR = 0.8;
    /** The price of each second of the horizon that lies beyond a still thing. */
    private static final double WALL_PRICE = 1.5;
    /** In body radii: the room that a manoeuvre keeps beyond the margin. */
    private static final double ROOM = 0.2;
    /** The steps of a reversing manoeuvre that must be on ground that was seen. */
    private static final int REVERSE_STEPS = 7;
    /** Seconds of a manoeuvre that cost one more second when they are driven in reverse. */
    private static final double REVERSE_PRICE = 0.5;
    /**
     * Seconds for each second of backing at 1 m/s with no view behind, and more with the square of the speed. Ground
     * that was seen free shows no still thing there, but anyone may have walked onto it.
     */
    private static final double BLIND_PRICE = 2;

    /**
     * What a choice is made from.
     *
     * @param time when the robot had this state
     * @param uncertainty what the controller adds to its margin
     * @param pace the share of a route's speed at which the controller drives
     * @param bystanders still things that may be people
     * @param world gives the still things within {@link #reach}
     */
    public record Scene(
            double time,
            @SuppressWarnings("ArrayRecordComponent") double[] state,
            double uncertainty,
            double pace,
            List<Mover> movers,
            List<Mover> bystanders,
            SeenGround ground,
            Supplier<World> world) {}

    /**
     * A place on a route.
     *
     * @param joined whether the robot is close enough to it to follow the route from there
     */
    public record Progress(Route route, double clock, boolean joined) {}

    private record Trial(Manoeuvre manoeuvre, double cost) {}

    private final RobotSpec spec;
    private final boolean seesBehind;
    private final Guide guide;
    private final Rollout rollout;
    private final Proximity proximity;
    private final GroundCheck groundCheck;
    private final Steadiness steadiness = new Steadiness();
    private double[] changes = {};
    private Manoeuvre chosen = Manoeuvre.CARRY_ON;
    private double chosenAt;

    public Dodger(RobotSpec spec, boolean seesBehind) {
        this.spec = spec;
        this.seesBehind = seesBehind;
        guide = new Guide(1.5 * reach());
        rollout = new Rollout(guide, spec.cruise(), spec.radius());
        proximity = new Proximity(spec.body());
        groundCheck = new GroundCheck(spec.body());
    }

    /** The distance within which a manoeuvre stays. */
    public double reach() {
        return Rollout.HORIZON * spec.cruise().speed() + 2 * spec.radius();
    }

    /** Whether the last choice was only to get back to the route. */
    public boolean returning() {
        return chosen.seconds() <= 0;
    }

    /**
     * A short route to drive instead, or none if the robot does best on its route. Without a route, none means that it
     * does best to stop where it is.
     */
    public Optional<Route> choose(Scene scene, Optional<Progress> progress) {
        rollout.pace(scene.pace);
        changes = steadiness.changes(scene.movers, scene.time);
        double toBeat = Double.POSITIVE_INFINITY;
        if (progress.isEmpty()) {
            guide.stayAt(restingPlace(scene.state));
            rollout.perform(new Manoeuvre(Manoeuvre.Kind.HEADING, scene.state[YAW], 0, Rollout.HORIZON), scene.state);
        } else {
            guide.follow(progress.get().route, progress.get().clock);
            rollout.follow(progress.get().route, progress.get().clock);
        }
        if (progress.map(Progress::joined).orElse(true)) {
            double risk = risk(scene);
            toBeat = (progress.isEmpty() ? risk + Rollout.HORIZON / 2 : ROUTE_DOUBT * risk + rollout.timeToGo())
                    - ROUTE_BONUS;
            if (risk < ROUTE_BONUS) {
                toBeat = Double.NEGATIVE_INFINITY;
            }
        }
        Optional<Manoeuvre> best = toBeat == Double.NEGATIVE_INFINITY ? Optional.empty() : best(scene, toBeat);
        chosen = best.orElse(Manoeuvre.CARRY_ON);
        chosenAt = scene.time;
        if (best.isEmpty() && toBeat < Double.POSITIVE_INFINITY) {
            return Optional.empty();
        }
        rollout.perform(
                best.orElse(new Manoeuvre(Manoeuvre.Kind.HEADING, scene.state[YAW], 0, Rollout.HORIZON)), scene.state);
        return Optional.of(rollout.asRoute());
    }

    private double[] restingPlace(double[] state) {
        double run = state[SPEED] * Math.abs(state[SPEED]) / (2 * spec.limits().accel());
        return State.atRest(state[X] + run * Math.cos(state[YAW]), state[Y] + run * Math.sin(state[YAW]), state[YAW]);
    }

    private double risk(Scene scene) {
        return Risk.of(rollout, scene.time, scene.movers, changes, scene.bystanders, spec.radius());
    }

    /** Still things cost the most to check, so they are checked last, and only for trials that could still win. */
    private Optional<Manoeuvre> best(Scene scene, double toBeat) {
        List<Trial> trials = new ArrayList<>();
        for (Manoeuvre manoeuvre : Manoeuvre.repertoire(
                scene.state[YAW], spec.radius(), spec.limits().reverseSpeed() > 0)) {
            trials.add(new Trial(manoeuvre, cost(manoeuvre, scene)));
        }
        Manoeuvre present = chosen.after(scene.time - chosenAt);
        if (present.seconds() > 0) {
            trials.add(new Trial(present, cost(present, scene) - LOYALTY));
        }
        trials.sort(Comparator.comparingDouble(Trial::cost));
        World world = scene.world.get();
        Optional<Manoeuvre> best = Optional.empty();
        double least = toBeat;
        for (int i = 0; i < trials.size() && trials.get(i).cost < least; i++) {
            Trial trial = trials.get(i);
            rollout.perform(trial.manoeuvre, scene.state);
            double cost = trial.cost + wallPrice(scene, world);
            if (cost < least) {
                least = cost;
                best = Optional.of(trial.manoeuvre);
            }
        }
        return best;
    }

    private double cost(Manoeuvre manoeuvre, Scene scene) {
        rollout.perform(manoeuvre, scene.state);
        return rollout.timeToGo() + risk(scene) + (manoeuvre.speed() < 0 ? reversePrice(manoeuvre) : 0);
    }

    private double reversePrice(Manoeuvre manoeuvre) {
        double price = REVERSE_PRICE * manoeuvre.seconds();
        for (int step = 1; step <= Rollout.STEPS && !seesBehind; step++) {
            double backward = Math.min(0, rollout.states[step][SPEED]);
            price += BLIND_PRICE * backward * backward * Rollout.STEP;
        }
        return price;
    }

    private double wallPrice(Scene scene, World world) {
        Limits limits = spec.limits();
        double margin = spec.tuning().margin() + scene.uncertainty + spec.cushion();
        double wanted = margin + ROOM * spec.radius();
        // In a tight place it is enough not to make it much tighter.
        double here = proximity.clearance(world, scene.state, wanted);
        double needed = Math.min(here, here < wanted ? (here + margin) / 2 : wanted - spec.cushion());
        for (int step = 1; step <= Rollout.STEPS; step++) {
            double[] state = rollout.states[step];
            double time = step * Rollout.STEP;
            if (step <= REVERSE_STEPS
                    && state[SPEED] < 0
                    && groundCheck.at(scene.ground, state) == GroundCheck.Footing.UNSEEN) {
                return Double.POSITIVE_INFINITY;
            }
            if (proximity.clearance(world, state, wanted) < needed) {
                return time < CLEAR_FOR + Math.abs(state[SPEED]) / limits.accel()
                        ? Double.POSITIVE_INFINITY
                        : WALL_PRICE * (Rollout.HORIZON - time);
            }
        }
        return 0;
    }
}
