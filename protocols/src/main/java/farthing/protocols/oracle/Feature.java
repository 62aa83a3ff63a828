package farthing.protocols.oracle;

import farthing.protocols.data.InvalidInputException;
import java.util.List;
import java.util.stream.Stream;

/** What a tree can ask about a profile. Stored models name these by their order. */
public enum Feature {
    WRITE_SHARE("writeShare"),
    OBJECT_BYTES("objectBytes"),
    REQUESTS_PER_SECOND("requestsPerSecond");

    private final String label;

    Feature(String label) {
        this.label = label;
    }

    /** Its name in files and reports. */
    public String label() {
        return label;
    }

    public static List<String> labels() {
        return Stream.of(values()).map(Feature::label).toList();
    }

    public static Feature labelled(String label) {
        return Stream.of(values())
                .filter(feature -> feature.label.equals(label))
                .findFirst()
                .orElseThrow(() -> new InvalidInputException("there is no feature " + label));
    }

    public double of(Profile profile) {
        return switch (this) {
            case WRITE_SHARE -> profile.writeShare();
            case OBJECT_BYTES -> profile.objectBytes();
            case REQUESTS_PER_SECOND -> profile.requestsPerSecond();
        };
    }
}
