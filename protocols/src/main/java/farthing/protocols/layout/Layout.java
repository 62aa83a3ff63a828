package farthing.protocols.layout;

import farthing.protocols.data.InvalidInputException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * A protocol, its sites and its quorum sizes. The constructors check nothing, so that the simulator can show what
 * unsafe quorums do; whatever a user gives goes through {@link #requireSafe}.
 */
public sealed interface Layout {
    /** Quorums are counted in the bits of a long. */
    int MAX_SITES = 64;

    /** One replica lives in each. With a code, the site at index i holds fragment i. */
    List<String> sites();

    /** Replies that a query waits for. */
    int queryQuorum();

    /** Replicas that must hold a tag for every later query to see it. */
    int settleQuorum();

    int largestQuorum();

    /** Replicas whose payloads together give a value. */
    int payloadsNeeded();

    /** Throws, naming the inequality, unless the quorums intersect as the protocol needs. */
    void requireSafe();

    default int size() {
        return sites().size();
    }

    /** Site failures that leave every quorum within reach. */
    default int tolerates() {
        return size() - largestQuorum();
    }

    /** Whole copies, after Attiya, Bar-Noy and Dolev. */
    record Abd(List<String> sites, int read, int write) implements Layout {
        public Abd {
            sites = List.copyOf(sites);
        }

        @Override
        public int queryQuorum() {
            return read;
        }

        @Override
        public int settleQuorum() {
            return write;
        }

        @Override
        public int largestQuorum() {
            return Math.max(read, write);
        }

        @Override
        public int payloadsNeeded() {
            return 1;
        }

        @Override
        public void requireSafe() {
            requireSites(sites);
            requireWithin("read", read, size());
            requireWithin("write", write, size());
            requireOverlap("read + write > N (R + W > N)", read, write, size());
        }
    }

    /** Coded Atomic Storage, after Cadambe, Lynch, Medard and Musial: any k fragments give the value. */
    record Cas(List<String> sites, int k, int query, int prewrite, int finalizing, int fetch) implements Layout {
        public Cas {
            sites = List.copyOf(sites);
        }

        @Override
        public int queryQuorum() {
            return query;
        }

        @Override
        public int settleQuorum() {
            return finalizing;
        }

        @Override
        public int largestQuorum() {
            return Math.max(Math.max(query, prewrite), Math.max(finalizing, fetch));
        }

        @Override
        public int payloadsNeeded() {
            return k;
        }

        @Override
        public void requireSafe() {
            requireSites(sites);
            requireWithin("k", k, size());
            requireWithin("query", query, size());
            requireWithin("prewrite", prewrite, size());
            requireWithin("finalize", finalizing, size());
            requireWithin("fetch", fetch, size());
            requireOverlap("query + finalize > N (Q1 + Q3 > N)", query, finalizing, size());
            requireOverlap("query + fetch > N (Q1 + Q4 > N)", query, fetch, size());
            if (prewrite + fetch < size() + k) {
                throw new InvalidInputException(
                        "unsafe quorums: prewrite + fetch >= N + k (Q2 + Q4 >= N + k) must hold, but " + prewrite
                                + " + " + fetch + " is less than " + size() + " + " + k);
            }
        }
    }

    /**
     * Every site lists every key, and a few hold each value. Its quorums are those of a move, which has to meet every
     * finished write.
     *
     * @param copies the sites that must hold a value before its write is acknowledged
     * @param abandoned replicas whose disks are gone for good, which a move need not wait for
     */
    record Eventual(List<String> sites, int copies, int abandoned) implements Layout {
        public Eventual {
            sites = List.copyOf(sites);
        }

        @Override
        public int queryQuorum() {
            return size() - Math.max(copies - 1, abandoned);
        }

        @Override
        public int settleQuorum() {
            return copies;
        }

        @Override
        public int largestQuorum() {
            return queryQuorum();
        }

        @Override
        public int payloadsNeeded() {
            return 1;
        }

        @Override
        public void requireSafe() {
            requireSites(sites);
            requireWithin("copies", copies, (size() + 1) / 2);
        }
    }

    private static void requireSites(List<String> sites) {
        if (sites.isEmpty() || sites.size() > MAX_SITES) {
            throw new InvalidInputException("layout.sites must name from 1 to " + MAX_SITES + " sites");
        }
        Set<String> seen = new HashSet<>();
        for (String site : sites) {
            if (!seen.add(site)) {
                throw new InvalidInputException("layout.sites names '" + site + "' twice");
            }
        }
    }

    private static void requireWithin(String field, int value, int sites) {
        if (value < 1 || value > sites) {
            throw new InvalidInputException(field + " must be from 1 to N = " + sites + ", but is " + value);
        }
    }

    private static void requireOverlap(String inequality, int first, int second, int sites) {
        if (first + second <= sites) {
            throw new InvalidInputException("unsafe quorums: " + inequality + " must hold, but " + first + " + "
                    + second + " is not more than " + sites);
        }
    }
}
