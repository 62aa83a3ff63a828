package farthing.protocols.layout;

import java.util.List;

/** ABD quorum sizes that one key uses in place of its layout's. */
public record Quorums(int read, int write) {
    public Layout.Abd on(List<String> sites) {
        return new Layout.Abd(sites, read, write);
    }
}
