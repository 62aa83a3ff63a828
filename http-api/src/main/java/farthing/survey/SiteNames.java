package farthing.survey;

import farthing.json.TopologyJson;
import farthing.tables.Cell;
import java.text.Normalizer;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/** Gives every spelling of a site the one name that a topology accepts, and remembers what it changed. */
final class SiteNames {
    private static final Pattern ACCENTS = Pattern.compile("\\p{M}+");
    private static final Pattern PUNCTUATION = Pattern.compile("-*[^\\p{L}\\p{N}_.:-][^\\p{L}\\p{N}_.:]*");
    private static final Pattern OUTER_DASHES = Pattern.compile("^-|-$");

    private final Map<String, String> bySpelling = new LinkedHashMap<>();

    static String canonical(String spelling) {
        String plain = ACCENTS.matcher(Normalizer.normalize(spelling.strip(), Normalizer.Form.NFKD))
                .replaceAll("");
        return OUTER_DASHES
                .matcher(PUNCTUATION.matcher(plain.toLowerCase(Locale.ROOT)).replaceAll("-"))
                .replaceAll("");
    }

    String of(Cell cell) {
        return bySpelling.computeIfAbsent(cell.text(), spelling -> {
            if (cell.isBlank()) {
                throw cell.invalid("the site's name is missing");
            }
            String name = canonical(spelling);
            if (!TopologyJson.SITE_NAME.matcher(name).matches()) {
                throw cell.invalid(cell.quoted() + " cannot be made a site's name, which has 1 to 63 ASCII letters,"
                        + " digits, '-', '_', '.' or ':'");
            }
            return name;
        });
    }

    List<String> changes(Collection<String> sites) {
        return bySpelling.entrySet().stream()
                .filter(entry ->
                        sites.contains(entry.getValue()) && !entry.getKey().equals(entry.getValue()))
                .map(entry -> "'" + entry.getKey() + "' is " + entry.getValue())
                .toList();
    }
}
