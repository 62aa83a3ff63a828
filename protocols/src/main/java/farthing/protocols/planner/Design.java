package farthing.protocols.planner;

/**
 * A point of the local search: a layout and each site's role in it, without routes. A {@link Space} makes it valid.
 *
 * @param spare by how many sites the CAS prewrite quorum exceeds its least size, and fetch falls short of its largest
 * @param storing the sites that may get payloads, which include the active ones
 * @param active the sites that get every payload
 */
record Design(boolean coded, int k, int query, int spare, long sites, long storing, long active) {
    enum Role {
        OUTSIDE,
        /** Counts in quorums that carry no payload, and so stores nothing. */
        WITNESS,
        /** Gets payloads only as a member of write quorums. */
        STANDBY,
        ACTIVE
    }

    static Design allActive(boolean coded, int k, int query, long sites) {
        return new Design(coded, k, query, 0, sites, sites, sites);
    }

    int size() {
        return Long.bitCount(sites);
    }

    boolean hasCodeOf(Design other) {
        return coded == other.coded && k == other.k;
    }

    Role role(int site) {
        if (SiteSets.has(storing, site)) {
            return SiteSets.has(active, site) ? Role.ACTIVE : Role.STANDBY;
        }
        return SiteSets.has(sites, site) ? Role.WITNESS : Role.OUTSIDE;
    }

    Design with(int site, Role role) {
        long bit = SiteSets.only(site);
        return withSites(
                role == Role.OUTSIDE ? sites & ~bit : sites | bit,
                role == Role.STANDBY || role == Role.ACTIVE ? storing | bit : storing & ~bit,
                role == Role.ACTIVE ? active | bit : active & ~bit);
    }

    Design withSites(long newSites, long newStoring, long newActive) {
        return new Design(coded, k, query, spare, newSites, newStoring, newActive);
    }

    Design withSizes(boolean newCoded, int newK, int newQuery, int newSpare) {
        return new Design(newCoded, newK, newQuery, newSpare, sites, storing, active);
    }

    Design resized(int kChange, int queryChange, int spareChange) {
        return withSizes(coded, k + kChange, query + queryChange, spare + spareChange);
    }
}
