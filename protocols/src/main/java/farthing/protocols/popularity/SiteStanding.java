package farthing.protocols.popularity;

/** What one node has of one site's set, and how often since it started it has had to catch up. */
public record SiteStanding(Edition edition, long retransmissions, long fullTransfers) {
    public static final SiteStanding NONE = new SiteStanding(Edition.FIRST, 0, 0);
}
