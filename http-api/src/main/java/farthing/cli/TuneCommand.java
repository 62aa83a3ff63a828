package farthing.cli;

import com.fasterxml.jackson.databind.JsonNode;
import farthing.json.ModelJson;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** Trains, shows, installs and removes the model of the tuner's oracle. */
@Command(
        name = "tune",
        description = "Train, show, install and remove the model that the tuner asks for quorums.",
        subcommands = {TrainCommand.class, TuneCommand.Show.class, TuneCommand.Install.class, TuneCommand.Reset.class})
final class TuneCommand {
    static final String ROUTE = "tuner";
    static final String MODEL_ROUTE = "tuner/model";

    private TuneCommand() {}

    private static void print(AdminOptions options, JsonNode answer) {
        options.print(answer, out -> OracleReport.printOracle(out, answer));
    }

    @Command(name = "show", description = "Show which oracle a node uses, and its trees.")
    static final class Show implements Runnable {
        @Mixin
        private AdminOptions options;

        @Override
        public void run() {
            print(options, options.connect().get(ROUTE));
        }
    }

    @Command(name = "install", description = "Install a model from a file.")
    static final class Install implements Runnable {
        @Mixin
        private AdminOptions options;

        @Parameters(
                paramLabel = "FILE",
                description = "A model, the JSON of 'tune show' or 'tune train', or - for standard input.")
        private String file;

        @Override
        public void run() {
            JsonNode model = ModelJson.write(UserFile.parse(file, ModelJson::read));
            print(options, options.connect().put(MODEL_ROUTE, model));
        }
    }

    @Command(name = "reset", description = "Remove the model, and go back to the analytic oracle.")
    static final class Reset implements Runnable {
        @Mixin
        private AdminOptions options;

        @Override
        public void run() {
            print(options, options.connect().delete(MODEL_ROUTE));
        }
    }
}
