package farthing.cli;

import com.fasterxml.jackson.databind.JsonNode;
import farthing.actors.tls.Authorities;
import farthing.actors.tls.Pem;
import farthing.json.Json;
import java.io.Console;
import java.io.PrintWriter;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options of every command that talks to a node. */
final class AdminOptions {
    static final String ENDPOINT_VARIABLE = "FARTHING_ENDPOINT";
    static final String AUTHORITY_VARIABLE = "FARTHING_CA";
    static final String DEFAULT_ENDPOINT = "http://127.0.0.1:9000";
    static final String AUTHORITY_HELP = "The PEM certificates to trust for an https endpoint. Default: "
            + AUTHORITY_VARIABLE + ", or else those that Java trusts.";

    @Spec(Spec.Target.MIXEE)
    private CommandSpec spec;

    @Option(
            names = "--endpoint",
            paramLabel = "URL",
            description =
                    "Any node of the cluster. Default: " + ENDPOINT_VARIABLE + ", or else " + DEFAULT_ENDPOINT + ".")
    private @Nullable String endpoint;

    @Option(names = "--ca", paramLabel = "FILE", description = AUTHORITY_HELP)
    private @Nullable String authorityFile;

    @Option(names = "--json", description = "Print the node's answer as JSON.")
    private boolean json;

    AdminClient connect() {
        return new AdminClient(endpoint == null ? defaultEndpoint() : endpoint, authorities(authorityFile));
    }

    static String defaultEndpoint() {
        String variable = System.getenv(ENDPOINT_VARIABLE);
        return variable == null || variable.isBlank() ? DEFAULT_ENDPOINT : variable;
    }

    static @Nullable Authorities authorities(@Nullable String authorityFile) {
        String file = authorityFile == null ? System.getenv(AUTHORITY_VARIABLE) : authorityFile;
        return file == null || file.isEmpty() ? null : UserFile.parse(file, Pem.MAX_BYTES, Authorities::read);
    }

    /** Prints the answer itself under --json, and otherwise lets the report word it. */
    void print(JsonNode answer, Consumer<PrintWriter> report) {
        PrintWriter out = spec.commandLine().getOut();
        if (json) {
            out.println(Json.pretty(answer));
        } else {
            report.accept(out);
        }
    }

    Waiter waiter() {
        return new Waiter(spec.commandLine().getErr(), isTerminal());
    }

    /** Some Java versions have a console without a terminal, and a method that Java 17 lacks to tell them apart. */
    @SuppressWarnings("SystemConsoleNull")
    static boolean isTerminal() {
        Console console = System.console();
        try {
            return console != null
                    && (boolean) Console.class.getMethod("isTerminal").invoke(console);
        } catch (ReflectiveOperationException olderJava) {
            return true;
        }
    }
}
