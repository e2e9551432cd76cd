package io.clearway.benchmark;

import io.clearway.adapter.sim.Scenario;
import io.clearway.core.model.State;
import io.clearway.core.motion.Route;
import io.clearway.navigate.control.Controller;
import io.clearway.navigate.control.Surroundings;
import io.clearway.navigate.route.RoutePlanner;
import io.clearway.navigate.route.RouteRequest;
import io.clearway.navigate.route.RouteResult;

/** A scenario's first robot on its route, over and over, with nothing but the controller in the loop. */
final class MazeDrive implements AutoCloseable {
    private final Controller controller;
    private final Surroundings surroundings;
    private final Route route;
    private final double[] state;

    MazeDrive(Scenario scenario) {
        Scenario.Entry robot = scenario.robots().get(0);
        route = route(scenario);
        surroundings = new Surroundings(scenario.world());
        state = robot.start().clone();
        controller = new Controller(robot.spec(), robot.spec().tuning().dt());
        controller.follow(route);
    }

    static Route route(Scenario scenario) {
        Scenario.Entry robot = scenario.robots().get(0);
        return ((RouteResult.Found) RoutePlanner.plan(
                        RouteRequest.alone(robot.spec(), scenario.world(), robot.start(), robot.goal())))
                .route();
    }

    Controller.Outcome step() {
        if (controller.finished()) {
            State.copy(route.state(0), state);
            controller.follow(route);
        }
        Controller.Outcome outcome = controller.step(state, surroundings);
        State.copy(controller.next(), state);
        return outcome;
    }

    @Override
    public void close() {
        controller.close();
    }
}
