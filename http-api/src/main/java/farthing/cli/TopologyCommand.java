package farthing.cli;

import farthing.json.Json;
import farthing.json.TopologyJson;
import farthing.protocols.topology.Topology;
import farthing.survey.Choices;
import farthing.survey.Measure;
import farthing.survey.SiteSelection;
import farthing.survey.SiteTable;
import farthing.survey.Survey;
import farthing.tables.Sheet;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Prints the topology on standard output, and all that it assumed or changed on standard error. */
@Command(
        name = "topology",
        description = "Make a topology file from tables of round trips and egress prices.",
        sortOptions = false,
        abbreviateSynopsis = true,
        footer = "%nA table is a matrix or has one pair a row; prices may also have one site a row.")
final class TopologyCommand implements Runnable {
    private static final double DEFAULT_STORAGE_USD_PER_GB_MONTH = 0.1;

    @Spec
    private CommandSpec spec;

    @Option(names = "--rtt", required = true, paramLabel = "CSV", description = "Round trips, or - for standard input.")
    private String roundTripFile;

    @Option(
            names = "--egress",
            required = true,
            paramLabel = "CSV",
            description = "Egress prices, or - for standard input.")
    private String priceFile;

    @Option(
            names = "--storage",
            paramLabel = "USD",
            description = "Every site's price for a GB-month. Default: " + DEFAULT_STORAGE_USD_PER_GB_MONTH + ".")
    private @Nullable Double storage;

    @Option(
            names = "--sites",
            split = ",",
            paramLabel = "NAME",
            description = "Keep these sites, in this order; * stands for any text.")
    private List<String> wanted = new ArrayList<>();

    @Option(names = "--common", description = "Leave out the sites that only one table has.")
    private boolean common;

    @Mixin
    private TableOptions tables;

    @Override
    public void run() {
        if (roundTripFile.equals(UserFile.STANDARD_INPUT) && roundTripFile.equals(priceFile)) {
            throw new CommandException("the two tables cannot both come from standard input");
        }
        double storagePrice = Objects.requireNonNullElse(storage, DEFAULT_STORAGE_USD_PER_GB_MONTH);
        if (!(storagePrice >= 0 && storagePrice <= TopologyJson.MAX_USD_PER_GB)) {
            throw new CommandException("--storage must be from 0 to " + (long) TopologyJson.MAX_USD_PER_GB);
        }
        List<String> notes = new ArrayList<>();
        SiteTable roundTrips = read(roundTripFile, Measure.ROUND_TRIP, tables.roundTrips(), notes);
        SiteTable prices = read(priceFile, Measure.PRICE, tables.prices(), notes);
        List<String> sites = SiteSelection.choose(roundTrips, prices, wanted, common, notes::add);
        Topology topology = new Survey(roundTrips, prices, sites).topology(storagePrice, notes::add);
        if (storage == null) {
            notes.add("storage is priced at $" + storagePrice + " a GB-month at every site; --storage changes that");
        }
        notes.forEach(note -> spec.commandLine().getErr().println("note: " + Table.printable(note)));
        spec.commandLine().getOut().println(Json.pretty(TopologyJson.write(topology)));
    }

    private static SiteTable read(String file, Measure measure, Choices choices, List<String> notes) {
        String name = UserFile.label(file);
        return UserFile.parse(file, bytes -> new SiteTable(name, Sheet.read(bytes), measure, choices, notes::add));
    }
}
