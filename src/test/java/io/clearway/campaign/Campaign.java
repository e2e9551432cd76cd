package io.clearway.campaign;

import io.clearway.core.input.Text;
import io.clearway.robot.setup.RobotSetup;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.LongStream;

/**
 * The fault campaign: {@code [RUNS [FIRST_SEED [REMEDY_TO_TURN_OFF...]]]}. With every remedy on, it fails on any contact
 * and on too few arrivals. A single run shows its faults and its events.
 */
public final class Campaign {
    static final double LEAST_ARRIVING = 0.995;

    private Campaign() {}

    public static void main(String[] arguments) {
        int runs = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 10_000;
        long first = arguments.length > 1 ? Long.parseLong(arguments[1]) : 0;
        Function<RobotSetup, RobotSetup> amend = Arrays.stream(arguments)
                .skip(2)
                .<Function<RobotSetup, RobotSetup>>map(
                        name -> Remedy.valueOf(name.toUpperCase(Locale.ROOT)).turnedOff())
                .reduce(Function.identity(), Function::andThen);
        List<Trial.Result> results = run(first, runs, amend::apply);
        long contacts = results.stream().filter(Trial.Result::contact).count();
        long arrivals = results.stream().filter(Trial.Result::arrived).count();
        double[] clearances =
                results.stream().mapToDouble(Trial.Result::clearance).sorted().toArray();
        System.out.println(Text.format(
                "%d runs: %d contacts, %d arrived (%.2f%%); least clearance %.1f mm, first percentile %.1f mm; mean %.1f s",
                runs,
                contacts,
                arrivals,
                100.0 * arrivals / runs,
                1e3 * clearances[0],
                1e3 * clearances[runs / 100],
                results.stream().mapToDouble(Trial.Result::seconds).average().orElseThrow()));
        System.exit(arguments.length > 2 || (contacts == 0 && arrivals >= LEAST_ARRIVING * runs) ? 0 : 1);
    }

    static List<Trial.Result> run(long first, int runs, UnaryOperator<RobotSetup> amend) {
        return LongStream.range(first, first + runs)
                .mapToObj(seed -> Trial.of(seed).run(amend, (time, event) -> {
                    if (runs == 1) {
                        System.out.println(Text.format(
                                "%6.2f s: %s %s", time, event.why().code().word(), event.reason()));
                    }
                }))
                .map(result -> shown(result, runs == 1))
                .toList();
    }

    private static Trial.Result shown(Trial.Result result, boolean alone) {
        Trial trial = result.trial();
        if (alone) {
            System.out.println(trial.scenario().robots().get(0).spec().limits());
            System.out.println(trial.scenario().disturbance().orElseThrow());
        }
        if (result.contact() || !result.arrived()) {
            System.out.println(Text.format(
                    "seed %d, %s: %s after %.1f s %s",
                    trial.seed(),
                    trial.kind(),
                    result.contact() ? "CONTACT" : "no arrival",
                    result.seconds(),
                    result.reason()));
        }
        return result;
    }
}
