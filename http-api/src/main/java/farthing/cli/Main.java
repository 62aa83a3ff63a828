package farthing.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import farthing.protocols.data.InvalidInputException;
import farthing.protocols.planner.NoLayoutException;
import java.io.PrintWriter;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.HelpCommand;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The root command. Subcommands inherit --help, print through their spec's writers, and fail by throwing. */
@Command(
        name = "farthing",
        description = "An object store that spans cloud regions and arranges itself for the lowest bill.",
        mixinStandardHelpOptions = true,
        scope = ScopeType.INHERIT,
        versionProvider = Main.Version.class,
        subcommands = {
            DevCommand.class,
            NodeCommand.class,
            CacheNodeCommand.class,
            StatusCommand.class,
            BucketCommand.class,
            BillCommand.class,
            TenantCommand.class,
            CacheCommand.class,
            StorageCommand.class,
            ClusterCommand.class,
            BackupCommand.class,
            RestoreCommand.class,
            PlanCommand.class,
            TopologyCommand.class,
            BenchCommand.class,
            ReplayCommand.class,
            TuneCommand.class,
            CheckCommand.class,
            CompletionCommand.class,
            HelpCommand.class,
        })
public final class Main {
    private Main() {}

    public static void main(String[] arguments) {
        System.exit(run(new PrintWriter(System.out, true, UTF_8), new PrintWriter(System.err, true, UTF_8), arguments));
    }

    /** Runs one command line and returns its exit code. */
    public static int run(PrintWriter out, PrintWriter err, String... arguments) {
        try {
            return new CommandLine(new Main())
                    .setOut(out)
                    .setErr(err)
                    // A key or a file name may start with '@'.
                    .setExpandAtFiles(false)
                    .setParameterExceptionHandler(
                            (mistake, given) -> report(err, usageMessage(mistake), CommandException.FAILURE))
                    .setExecutionExceptionHandler((failure, command, parsed) -> report(err, failure))
                    .execute(arguments);
        } catch (OutOfMemoryError | LinkageError failure) {
            return report(err, failure);
        } finally {
            out.flush();
            err.flush();
        }
    }

    private static String usageMessage(ParameterException mistake) {
        String suggestion = mistake instanceof UnmatchedArgumentException unmatched
                        && !unmatched.getSuggestions().isEmpty()
                ? "; did you mean '" + unmatched.getSuggestions().get(0) + "'?"
                : "";
        String command = mistake.getCommandLine().getCommandSpec().qualifiedName();
        return mistake.getMessage() + suggestion + " (see '" + command + " --help')";
    }

    private static int report(PrintWriter err, Throwable failure) {
        String message = Objects.requireNonNullElse(failure.getMessage(), failure.toString());
        if (failure instanceof CommandException coded) {
            return report(err, message, coded.exitCode());
        }
        if (failure instanceof NoLayoutException) {
            return report(err, message, CommandException.NO_LAYOUT);
        }
        // A message that was not written for users may mean nothing without its exception's name.
        boolean forUsers = failure instanceof InvalidInputException
                || failure.getClass().getName().startsWith("farthing.");
        return report(err, forUsers ? message : failure.toString(), CommandException.FAILURE);
    }

    private static int report(PrintWriter err, String message, int exitCode) {
        err.println("farthing: " + Table.printable(message));
        return exitCode;
    }

    /** The version in the jar's manifest. */
    static final class Version implements IVersionProvider {
        @Override
        public String[] getVersion() {
            String version = Main.class.getPackage().getImplementationVersion();
            return new String[] {"farthing " + Objects.requireNonNullElse(version, "(not packaged)")};
        }
    }
}
