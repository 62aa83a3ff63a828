package farthing.cli;

import farthing.actors.node.NodeSettings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** The --tier flags of a node. */
final class TierOptions {
    @Option(
            names = "--tier",
            paramLabel = "DIR=USD_PER_GB_MONTH",
            description =
                    "A disk for objects, and its price. Give the fast one, then the slow one. Default: the data folder.")
    private List<String> given = new ArrayList<>();

    List<NodeSettings.Disk> read() {
        List<NodeSettings.Disk> tiers = given.stream().map(TierOptions::parse).toList();
        if (tiers.size() > 2) {
            throw new CommandException("--tier can be given twice at most: the fast disk, then the slow one");
        } else if (tiers.size() == 2
                && tiers.get(0).usdPerGbMonth() <= tiers.get(1).usdPerGbMonth()) {
            throw new CommandException("the first --tier is the fast one, and must cost more than the second");
        }
        return tiers;
    }

    private static NodeSettings.Disk parse(String text) {
        int equals = text.lastIndexOf('=');
        String price = text.substring(equals + 1);
        if (equals < 1 || !price.matches("[0-9]{1,6}(\\.[0-9]+)?|\\.[0-9]+")) {
            throw new CommandException(
                    "--tier takes a folder and its price, such as /fast=0.528, but is '" + text + "'");
        }
        return new NodeSettings.Disk(Path.of(text.substring(0, equals)), Double.parseDouble(price));
    }
}
