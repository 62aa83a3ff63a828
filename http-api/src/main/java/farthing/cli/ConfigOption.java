package farthing.cli;

import farthing.actors.node.Tuning;
import farthing.json.TuningJson;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The --config flag of the commands that run nodes. */
final class ConfigOption {
    @Option(
            names = "--config",
            paramLabel = "FILE",
            description = "Times and limits in JSON or HOCON, such as lostAfterSeconds and diskReserveBytes.")
    private @Nullable String file;

    Tuning read() {
        return file == null ? Tuning.DEFAULT : UserFile.parse(file, TuningJson::read);
    }
}
