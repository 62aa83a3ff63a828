package farthing.cli;

import static java.util.Objects.requireNonNull;

import farthing.actors.tls.Authorities;
import farthing.bench.Endpoint;
import farthing.json.Json;
import farthing.json.ModelJson;
import farthing.protocols.oracle.Model;
import farthing.training.Learner;
import farthing.training.Measurements;
import farthing.training.MeasurementsJson;
import farthing.training.Score;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Measures, learns, scores and installs the oracle's model. */
@Command(
        name = "train",
        description = "Measure workloads at every quorum, learn the best one for each, and install the model.",
        sortOptions = false,
        footer =
                "%nThe load is real: it fills the cluster, and is billed. It goes to scratch buckets, which are removed at the end.")
final class TrainCommand implements Runnable {
    @Spec
    private CommandSpec spec;

    @Option(names = "--endpoint", paramLabel = "URL[=WEIGHT]", split = ",", description = LoadTargets.HELP)
    private List<String> endpoints = new ArrayList<>();

    @Mixin
    private GridOptions grid;

    @Option(
            names = "--save",
            paramLabel = "FILE",
            description = "Write the measurements to a file, after each workload.")
    private @Nullable Path saveFile;

    @Option(names = "--from", paramLabel = "FILE", description = "Learn from saved measurements, and measure nothing.")
    private @Nullable String fromFile;

    @Option(names = "--boost", description = "Learn several trees that vote, with AdaBoost.")
    private boolean boost;

    @Option(names = "--no-install", description = "Only report.")
    private boolean noInstall;

    @Option(names = "--ca", paramLabel = "FILE", description = AdminOptions.AUTHORITY_HELP)
    private @Nullable String authorityFile;

    @Option(names = "--json", description = "Print the report as JSON.")
    private boolean json;

    @Override
    public void run() {
        List<String> given = LoadTargets.orDefault(endpoints);
        Authorities authorities = AdminOptions.authorities(authorityFile);
        AdminClient admin = new AdminClient(given.get(0).split("=", 2)[0], authorities);
        Measurements measurements = fromFile == null ? measure(admin, given, authorities) : read(fromFile);
        Learner learner = boost ? Learner.BOOSTED : Learner.TREE;
        Model model = learner.learn(measurements);
        List<Score> scores = model.forests().stream()
                .map(forest -> Score.heldOut(measurements, learner, forest.tolerate()))
                .toList();
        PrintWriter out = spec.commandLine().getOut();
        // The report comes first, so that a failure to install does not lose it.
        if (json) {
            out.println(Json.pretty(OracleReport.toJson(measurements, scores, model)));
        } else {
            OracleReport.printTraining(out, measurements, scores, model);
        }
        if (!noInstall) {
            admin.put(TuneCommand.MODEL_ROUTE, ModelJson.write(model));
            if (!json) {
                out.println();
                out.println("Installed the model.");
            }
        }
    }

    private Measurements read(String file) {
        Stream.concat(
                        Stream.of("--save"),
                        requireNonNull(spec.mixins().get("grid")).options().stream()
                                .map(option -> option.longestName()))
                .filter(spec.commandLine().getParseResult()::hasMatchedOption)
                .findFirst()
                .ifPresent(flag -> {
                    throw new CommandException("--from measures nothing, so it does not go with " + flag);
                });
        return UserFile.parse(file, MeasurementsJson::read);
    }

    private Measurements measure(AdminClient admin, List<String> given, @Nullable Authorities authorities) {
        grid.requireValid(given.size());
        List<Endpoint> nodes = LoadTargets.reach(given, authorities);
        // Missing credentials and a file that cannot be written should show before any load is sent.
        admin.get(TuneCommand.ROUTE);
        save("", StandardOpenOption.APPEND);
        return new GridRun(
                        grid,
                        admin,
                        nodes,
                        LoadTargets.access(authorities),
                        spec.commandLine().getErr())
                .run(soFar ->
                        save(Json.pretty(MeasurementsJson.write(soFar)) + "\n", StandardOpenOption.TRUNCATE_EXISTING));
    }

    private void save(String text, StandardOpenOption mode) {
        if (saveFile == null) {
            return;
        }
        if (saveFile.toString().equals(UserFile.STANDARD_INPUT)) {
            throw new CommandException("--save needs a file, since the report goes to standard output");
        }
        try {
            Files.writeString(saveFile, text, StandardOpenOption.CREATE, mode);
        } catch (IOException failure) {
            throw new CommandException(
                    "cannot write the measurements " + saveFile + ": " + UserFile.whyUnwritable(failure));
        }
    }
}
