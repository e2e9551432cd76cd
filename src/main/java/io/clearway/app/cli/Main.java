package io.clearway.app.cli;

import io.clearway.adapter.realtime.ThreadDeaths;
import io.clearway.core.input.BadInput;
import io.clearway.core.input.Failure;
import io.clearway.core.input.Text;
import java.math.BigDecimal;
import java.util.List;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** The {@code clearway} command. */
@CommandLine.Command(
        name = "clearway",
        description = "Drives robots of any shape through narrow gaps, alone or in a fleet.",
        mixinStandardHelpOptions = true,
        versionProvider = Main.Version.class,
        scope = CommandLine.ScopeType.INHERIT,
        exitCodeListHeading = "%nExit codes:%n",
        exitCodeList = {"0:done", "1:a robot did not arrive, or a check failed", "2:bad input or usage"},
        subcommands = {
            DemoCommand.class,
            SimCommand.class,
            InitCommand.class,
            CheckCommand.class,
            DoctorCommand.class,
            CalibrateCommand.class,
            MapCommand.class,
            LocateCommand.class,
            RunCommand.class,
            GotoCommand.class,
            SetPoseCommand.class,
            SaveMapCommand.class,
            StopCommand.class,
            ResetCommand.class,
            StatusCommand.class,
            ClearCommand.class,
            ReplayCommand.class,
            DashboardCommand.class,
            BenchCommand.class
        })
public final class Main {
    static final int DONE = 0;
    static final int FAILED = 1;
    static final int BAD_INPUT = 2;

    @Option(
            names = "--verbose",
            scope = CommandLine.ScopeType.INHERIT,
            description = "Log more, and show stack traces.")
    boolean verbose;

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {
                "clearway "
                        + Objects.requireNonNullElse(Main.class.getPackage().getImplementationVersion(), "(unpackaged)")
            };
        }
    }

    public static void main(String[] arguments) {
        System.setProperty("java.awt.headless", "true");
        if (List.of(arguments).contains("--verbose")) {
            System.setProperty("org.slf4j.simpleLogger.log.io.clearway", "debug");
        }
        ThreadDeaths.watch();
        System.exit(commandLine().execute(arguments));
    }

    public static CommandLine commandLine() {
        Main main = new Main();
        return new CommandLine(main)
                .setExpandAtFiles(false)
                .registerConverter(double.class, Main::number)
                .registerConverter(Double.class, Main::number)
                .setParameterExceptionHandler(Main::usageError)
                .setExecutionStrategy(parsed -> {
                    try {
                        return new CommandLine.RunLast().execute(parsed);
                    } catch (OutOfMemoryError | LinkageError e) {
                        return main.explain(e, parsed.commandSpec().commandLine());
                    }
                })
                .setExecutionExceptionHandler((error, command, parsed) -> main.explain(error, command));
    }

    private static double number(String text) {
        try {
            return new BigDecimal(text).doubleValue();
        } catch (NumberFormatException e) {
            throw new CommandLine.TypeConversionException(Text.quote(text) + " is not a number such as 0.5");
        }
    }

    private static int usageError(CommandLine.ParameterException error, String[] arguments) {
        CommandLine command = error.getCommandLine();
        if (arguments.length == 0) {
            command.usage(command.getErr());
        } else {
            command.getErr().println("clearway: " + error.getMessage());
            CommandLine.UnmatchedArgumentException.printSuggestions(error, command.getErr());
            command.getErr().println("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
        }
        return BAD_INPUT;
    }

    private int explain(Throwable error, CommandLine command) {
        boolean expected = error instanceof BadInput || error instanceof Failure;
        command.getErr()
                .println("clearway: "
                        + (expected
                                ? error.getMessage()
                                : error instanceof OutOfMemoryError
                                        ? "out of memory; allow more with CLEARWAY_JAVA_OPTS=-Xmx2g"
                                        : error + (verbose ? "" : " (--verbose shows where)")));
        if (verbose) {
            error.printStackTrace(command.getErr());
        }
        return error instanceof BadInput ? BAD_INPUT : FAILED;
    }
}
