package farthing.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Words where an eventual bucket's copies go. */
final class PopularityReport {
    private static final int MAX_LISTED_VALUES = 5;

    private PopularityReport() {}

    static void print(PrintWriter out, JsonNode popularity) {
        Table table = new Table("Site", "Epoch", "Popular values", "Such as");
        for (Map.Entry<String, JsonNode> site : popularity.path("sites").properties()) {
            List<String> labels = new ArrayList<>();
            site.getValue()
                    .path("popular")
                    .properties()
                    .forEach(attribute -> attribute
                            .getValue()
                            .forEach(value -> labels.add(attribute.getKey() + "=" + value.asText())));
            table.row(
                    site.getKey(),
                    site.getValue().path("epoch").asLong(),
                    labels.size(),
                    String.join(", ", labels.subList(0, Math.min(MAX_LISTED_VALUES, labels.size()))));
        }
        out.println();
        table.print(out);
    }
}
