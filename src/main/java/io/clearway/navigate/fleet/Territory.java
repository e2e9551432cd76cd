package io.clearway.navigate.fleet;

import static io.clearway.core.model.State.SPEED;
import static io.clearway.core.model.State.X;
import static io.clearway.core.model.State.Y;
import static io.clearway.core.model.State.YAW_RATE;

import io.clearway.core.geometry.Box;
import io.clearway.core.geometry.PlacedBody;
import io.clearway.core.geometry.Polygon;
import io.clearway.core.geometry.Pose;
import io.clearway.core.model.State;
import io.clearway.core.motion.RobotSpec;
import io.clearway.core.motion.Route;
import io.clearway.core.motion.Sweep;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a robot's claims laid out along its route: asks for new ones far enough ahead for a round trip and a stop,
 * and gives up those behind.
 */
public final class Territory {
    /** Room to spare around the margin, in body radii: far from peers, near them, and the least that works. */
    private static final double[] PADDINGS = {0.6, 0.15, 0.05};

    /** In body radii: the room around a robot at rest, and how much more is not worth a new claim. */
    private static final double STANDING_PADDING = 0.04;

    private static final double SNUG_ENOUGH = 0.1;
    /** In body radii: what a claim must leave around the route, which is never followed exactly. */
    private static final double TRACKING_ROOM = 0.02;
    /** Bounds the size of a message, and the work of the safety check. */
    private static final int MAX_CLAIMS = 48;
    /** The route is sampled about this many body radii apart, so that it bulges little between samples; and in seconds. */
    private static final double SAMPLE_SPACING = 0.15;

    private static final double SHORTEST_SAMPLE = 0.02;
    private static final double LONGEST_SAMPLE = 0.1;
    /** A claim is asked for this many round trips and seconds before it is needed, as answers take varying times. */
    private static final double ROUND_TRIPS_AHEAD = 1.5;

    private static final double SPARE_AHEAD = 0.3;
    /** Seconds claimed beyond the stop among peers, where a whole horizon would keep them waiting. */
    private static final double CROWDED_AHEAD = 0.2;
    /** A claim covers a body radius or these seconds of cruising; short ones are given back sooner. */
    private static final double CLAIM_SECONDS = 0.4;

    private static final double LONGEST_CLAIM_SECONDS = 1.5;
    /** The share of that which is tried when the whole is not free, and the samples that any claim covers. */
    private static final double SHORT_CLAIM = 0.25;

    private static final int LEAST_SAMPLES = 4;
    /** With a peer due within these seconds, claims are thin and this share of their length, to be given back sooner. */
    private static final double FOLLOWED_WITHIN = 2;

    private static final double FOLLOWED_SHARE = 0.5;
    /** The share of its spare room by which a claim's corners may be cut, which halves its size in a message. */
    private static final double CORNER_SHARE = 0.3;
    /** A robot is alone with no claim within these body radii plus seconds of cruising: nobody will want its ground soon. */
    private static final double ALONE_RADII = 4;

    private static final double ALONE_SECONDS = 8;

    /**
     * What the control thread may use.
     *
     * @param routeLimit the route time up to which the route is covered
     * @param blocker the robot whose claim ends it
     */
    public record Permit(List<Polygon> regions, long version, double routeLimit, Optional<String> blocker) {}

    /**
     * Where the robot is.
     *
     * @param provenVersion the version of the permit that its way to rest was proven inside
     * @param starting whether it has a new goal, and will be off in a moment
     */
    public record Whereabouts(
            @SuppressWarnings("ArrayRecordComponent") double[] state,
            double margin,
            @Nullable Route route,
            double clock,
            long provenVersion,
            boolean starting) {}

    private final Member member;
    private final Ledger ledger;
    private final ZoneKeeper zone;
    private final RobotSpec spec;
    private final PlacedBody placed;
    private final double[] sample = new double[State.SIZE];
    private final double radius;
    private final double sampleStep;

    public Territory(Member member, RobotSpec spec) {
        this.member = member;
        this.spec = spec;
        ledger = member.ledger;
        zone = new ZoneKeeper(member, spec);
        placed = new PlacedBody(spec.body());
        radius = spec.radius();
        sampleStep = State.clamp(SAMPLE_SPACING * radius / spec.cruise().speed(), SHORTEST_SAMPLE, LONGEST_SAMPLE);
    }

    public Permit update(Whereabouts at, double now) {
        member.settle(now);
        Set<Claim> needed = Collections.newSetFromMap(new IdentityHashMap<>());
        keepFooting(at, needed);
        double limit = at.clock;
        Optional<String> blocker = Optional.empty();
        Route route = at.route;
        if (route == null) {
            zone.rest(State.pose(at.state), at.margin, now);
            if (at.starting && !member.peers().isEmpty()) {
                keepRoomToStart(at, needed);
            }
        } else {
            double ahead = lookAhead(route, at.clock);
            zone.follow(route, at.clock, ahead, at.margin, now);
            double until = Math.min(route.duration(), at.clock + ahead);
            boolean held = true;
            for (double time = at.clock; blocker.isEmpty(); time = Math.min(time + sampleStep, until)) {
                route.sample(time, sample);
                Claim cover = cover(sample, at.margin + TRACKING_ROOM * radius);
                if (cover == null) {
                    blocker = extend(route, Math.max(at.clock, time - sampleStep), at, now);
                    cover = cover(sample, at.margin);
                }
                if (cover == null) {
                    break;
                }
                needed.add(cover);
                held &= cover.kind() == Claim.Kind.HELD;
                limit = held ? time : limit;
                if (time == until) {
                    break;
                }
            }
        }
        boolean resting = State.resting(at.state);
        for (Claim claim : ledger.active()) {
            // A robot that brakes off its route may need what the route does not.
            boolean underfoot = !resting
                    && claim.kind() == Claim.Kind.HELD
                    && Sweep.contains(claim.region(), placed.place(at.state), 0);
            if (!underfoot
                    && (!needed.contains(claim)
                            || (!Sweep.contains(claim.region(), placed.place(at.state), 0) && isTrespassed(claim)))) {
                ledger.giveUp(claim);
            }
        }
        ledger.release(at.provenVersion);
        List<Polygon> regions = ledger.active().stream()
                .filter(claim -> claim.kind() == Claim.Kind.HELD)
                .map(Claim::region)
                .toList();
        return new Permit(regions, ledger.version(), limit, blocker);
    }

    /** Makes sure that some claim covers the body, and that it is a snug one while the robot has nowhere to go. */
    private void keepFooting(Whereabouts at, Set<Claim> needed) {
        Claim footing = cover(at.state, at.margin);
        boolean idle = at.route == null && State.resting(at.state);
        if (footing == null || idle) {
            Polygon snug = region(List.of(State.pose(at.state)), at.margin, STANDING_PADDING);
            Optional<Claim> tight = ledger.active().stream()
                    .filter(claim -> Sweep.contains(claim.region(), placed.place(at.state), at.margin)
                            && snug.grown(SNUG_ENOUGH * radius).contains(claim.region(), 0))
                    .findFirst();
            if (tight.isEmpty()
                    && (footing == null || ledger.opponent(snug, member.peers()).isEmpty())) {
                member.ask(snug, Claim.Kind.STANDING);
                tight = Optional.of(ledger.active().get(ledger.active().size() - 1));
            }
            tight.ifPresent(needed::add);
            if (tight.isPresent() && tight.get().kind() == Claim.Kind.HELD) {
                return;
            }
            footing = cover(at.state, 0);
        }
        if (footing != null) {
            needed.add(footing);
        }
    }

    /** Asks for the ground around a robot while it searches, so that it need not wait for its peers' answers after that. */
    private void keepRoomToStart(Whereabouts at, Set<Claim> needed) {
        Claim roomy = cover(at.state, at.margin + PADDINGS[1] * radius);
        if (roomy != null) {
            needed.add(roomy);
            return;
        }
        Polygon region = region(List.of(State.pose(at.state)), at.margin, PADDINGS[0]);
        // A peer that is near may need that ground for its own start.
        if (member.ready() && !anyPeersClaim(claim -> claim.region().closerThan(region, radius))) {
            member.ask(region, Claim.Kind.PENDING);
            needed.add(ledger.active().get(ledger.active().size() - 1));
        }
    }

    /** Route seconds that cover the round trip, then a gentle stop, with some to spare. */
    private double lookAhead(Route route, double clock) {
        double answered = ROUND_TRIPS_AHEAD * member.roundTrip() + SPARE_AHEAD;
        double[] then = route.at(clock + answered);
        double speed = Math.abs(then[SPEED]) + radius * Math.abs(then[YAW_RATE]);
        double stopping =
                speed / Math.min(spec.limits().accel(), radius * spec.limits().turnAccel());
        return answered
                + stopping
                + (isAlone(then) ? spec.tuning().dt() * spec.tuning().horizon() : CROWDED_AHEAD);
    }

    /** Asks for the next stretch of the route, and returns who is in the way. */
    private Optional<String> extend(Route route, double from, Whereabouts at, double now) {
        if (ledger.announced().size() >= MAX_CLAIMS || !member.ready()) {
            return Optional.empty();
        }
        Optional<String> blocker = Optional.empty();
        boolean alone = isAlone(route.at(from));
        boolean followed = !alone && isFollowed(State.pose(route.at(from)), now + from - at.clock);
        double share = followed ? FOLLOWED_SHARE : 1;
        double longest = share * Math.max(radius, CLAIM_SECONDS * spec.cruise().speed());
        for (double length : new double[] {longest, SHORT_CLAIM * longest}) {
            List<Pose> poses = new ArrayList<>();
            if (from == at.clock) {
                poses.add(State.pose(at.state));
            }
            double time = from;
            for (;
                    time < route.duration()
                            && (poses.size() < share * LEAST_SAMPLES
                                    || (route.travelAt(time) - route.travelAt(from) < length
                                            && time - from < LONGEST_CLAIM_SECONDS));
                    time += sampleStep) {
                poses.add(State.pose(route.at(time)));
            }
            poses.add(State.pose(route.at(time)));
            for (int i = alone ? 0 : followed ? PADDINGS.length - 1 : 1; i < PADDINGS.length; i++) {
                Polygon region = region(poses, at.margin, PADDINGS[i]);
                Optional<Peer> opponent = ledger.opponent(region, member.peers());
                if (opponent.isEmpty()) {
                    member.ask(region, Claim.Kind.PENDING);
                    return Optional.empty();
                }
                blocker = opponent.map(Peer::id);
            }
        }
        return blocker;
    }

    /** @param padding in body radii beyond the margin; cutting corners may use up a share of it */
    private Polygon region(List<Pose> poses, double margin, double padding) {
        return Outlines.forMessage(
                Outlines.around(spec.body(), poses, margin + padding * radius),
                CORNER_SHARE * (padding - TRACKING_ROOM) * radius);
    }

    /** The claim that contains the body at a pose: a held one if there is one, and of those the newest. */
    private @Nullable Claim cover(double[] state, double margin) {
        placed.place(state);
        List<Claim> claims = ledger.active();
        Claim best = null;
        for (int i = claims.size() - 1; i >= 0 && (best == null || best.kind() != Claim.Kind.HELD); i--) {
            Claim claim = claims.get(i);
            if ((best == null || claim.kind() == Claim.Kind.HELD) && Sweep.contains(claim.region(), placed, margin)) {
                best = claim;
            }
        }
        return best;
    }

    /** Whether a robot has been put down inside this claim. */
    private boolean isTrespassed(Claim claim) {
        return anyPeersClaim(
                theirs -> theirs.kind() == Claim.Kind.STANDING && claim.region().closerThan(theirs.region(), 0));
    }

    /** Whether a peer's schedule brings it to a place soon after this robot, which is there at {@code time}. */
    private boolean isFollowed(Pose place, double time) {
        return member.peers().stream()
                .anyMatch(peer -> peer.intent().stance() == Intent.Stance.MOVING
                        && Schedules.comesTo(peer, place, radius, time - peer.began(), FOLLOWED_WITHIN));
    }

    private boolean isAlone(double[] state) {
        Box here = new Box().include(state[X], state[Y], 0);
        double range = ALONE_RADII * radius + ALONE_SECONDS * spec.cruise().speed();
        return !anyPeersClaim(claim -> claim.region().box().near(here, range));
    }

    private boolean anyPeersClaim(Predicate<Claim> test) {
        for (Peer peer : member.peers()) {
            for (Claim claim : peer.message().claims()) {
                if (test.test(claim)) {
                    return true;
                }
            }
        }
        return false;
    }
}
