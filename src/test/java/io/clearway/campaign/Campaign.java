package io.clearway.campaign;

import io.clearway.adapter.sim.Scenario;
import io.clearway.core.input.Text;
import io.clearway.robot.setup.RobotSetup;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.function.UnaryOperator;
import java.util.stream.LongStream;

/**
 * The fault campaign: {@code [--lidar|--edge] [RUNS [FIRST_SEED [REMEDY...]]]}. It fails on any contact and on too few arrivals. With
 * remedies named, it runs once without each of them instead; {@code a+b} turns two off. A single run shows its events.
 * With {@code --lidar} the obstacles are hidden, and the robot has a faulty lidar. With {@code --edge} every fault is at its
 * worst in every run.
 */
public final class Campaign {
    private static final double LEAST_ARRIVING = 0.995;
    private static final int BAD_RUNS_SHOWN = 20;
    private static final Map<String, LongFunction<Trial>> FLAGS =
            Map.of("--lidar", Unmapped::of, "--edge", Trial::atTheEdge);

    private Campaign() {}

    public static void main(String[] words) {
        String flag = words.length > 0 ? words[0] : "";
        LongFunction<Trial> trials = FLAGS.getOrDefault(flag, Trial::of);
        String[] arguments = Arrays.copyOfRange(words, FLAGS.containsKey(flag) ? 1 : 0, words.length);
        int runs = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 10_000;
        long first = arguments.length > 1 ? Long.parseLong(arguments[1]) : 0;
        if (arguments.length <= 2) {
            System.exit(summarise("With every remedy", run(trials, first, runs, UnaryOperator.identity())) ? 0 : 1);
        }
        Arrays.stream(arguments)
                .skip(2)
                .forEach(names -> summarise("Without " + names, run(trials, first, runs, without(names))));
    }

    private static UnaryOperator<RobotSetup> without(String names) {
        return Arrays.stream(names.split("\\+"))
                .<Function<RobotSetup, RobotSetup>>map(
                        name -> Remedy.valueOf(name.toUpperCase(Locale.ROOT)).turnedOff())
                .reduce(Function.identity(), Function::andThen)::apply;
    }

    /** Prints the totals and the first bad runs, and returns whether the campaign passed. */
    private static boolean summarise(String title, List<Trial.Result> results) {
        int runs = results.size();
        results.stream()
                .filter(result -> result.contact() || !result.arrived() || runs == 1)
                .sorted(Comparator.comparingDouble(Trial.Result::clearance))
                .limit(BAD_RUNS_SHOWN)
                .forEach(Campaign::show);
        long contacts = results.stream().filter(Trial.Result::contact).count();
        long arrivals = results.stream().filter(Trial.Result::arrived).count();
        double[] clearances =
                results.stream().mapToDouble(Trial.Result::clearance).sorted().toArray();
        System.out.println(Text.format(
                "%s, %d runs: %d contacts, %d arrived (%.2f%%); least clearance %.1f mm, first percentile %.1f mm; mean %.1f s",
                title,
                runs,
                contacts,
                arrivals,
                100.0 * arrivals / runs,
                1e3 * clearances[0],
                1e3 * clearances[runs / 100],
                results.stream().mapToDouble(Trial.Result::seconds).average().orElseThrow()));
        return contacts == 0 && arrivals >= LEAST_ARRIVING * runs;
    }

    static List<Trial.Result> run(LongFunction<Trial> trials, long first, int runs, UnaryOperator<RobotSetup> amend) {
        if (runs == 1) {
            Scenario scenario = trials.apply(first).scenario();
            System.out.println(scenario.robots().get(0).spec().limits() + "\n"
                    + scenario.disturbance().orElseThrow());
        }
        return LongStream.range(first, first + runs)
                .parallel()
                .mapToObj(seed -> trials.apply(seed).run(amend, (time, event) -> {
                    if (runs == 1) {
                        System.out.println(Text.format(
                                "%6.2f s: %s %s", time, event.why().code().word(), event.reason()));
                    }
                }))
                .toList();
    }

    private static void show(Trial.Result result) {
        System.out.println(Text.format(
                "  seed %d, %s: %s after %.1f s, least clearance %.1f mm. %s",
                result.trial().seed(),
                result.trial().kind(),
                result.contact() ? "CONTACT" : result.arrived() ? "arrived" : "no arrival",
                result.seconds(),
                1e3 * result.clearance(),
                result.reason()));
    }
}
