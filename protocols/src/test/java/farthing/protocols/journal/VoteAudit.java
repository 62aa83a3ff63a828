package farthing.protocols.journal;

import farthing.protocols.journal.VoteStore.Change;
import farthing.protocols.journal.VoteStore.PutSlot;
import farthing.protocols.journal.VoteStore.PutStanding;
import farthing.protocols.node.NodeId;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;

/** Watches every disk, and so knows what is chosen before any node does. It checks Paxos' invariants on each write. */
final class VoteAudit {
    private record Place(String stream, long sequence) {}

    private record Backing(Proposal proposal, Set<NodeId> voters) {}

    private final Map<Place, NavigableMap<Ballot, Backing>> ballots = new HashMap<>();
    private final Map<Place, Vote> chosen = new LinkedHashMap<>();
    private final Map<Long, Voters> generations = new HashMap<>();
    private final Map<NodeId, MemoryVoteStore> disks = new LinkedHashMap<>();
    private final Map<NodeId, Long> openedIn = new HashMap<>();

    void watch(NodeId node, MemoryVoteStore disk) {
        disks.put(node, disk);
        disk.afterEachWrite(changes -> changes.forEach(change -> written(node, disk, change)));
    }

    Proposal chosen(String stream, long sequence) {
        Vote vote = chosen.get(new Place(stream, sequence));
        return vote == null ? null : vote.proposal();
    }

    private void written(NodeId node, MemoryVoteStore disk, Change change) {
        Voters voters = disk.standing().lineage().voters();
        if (change instanceof PutSlot put && put.slot().vote() != null) {
            Vote vote = put.slot().vote();
            if (vote.ballot().generation() == voters.generation() && voters.contains(node)) {
                voted(node, voters, new Place(put.stream(), vote.sequence()), vote);
            }
        } else if (change instanceof PutStanding put) {
            generations.putIfAbsent(voters.generation(), voters);
            check(voters.equals(generations.get(voters.generation())), "a generation has one set of voters", voters);
            if (put.standing().open()) {
                openedIn.put(node, voters.generation());
                chosen.forEach((place, vote) -> checkInherited(node, place, vote));
            }
        }
    }

    private void voted(NodeId node, Voters voters, Place place, Vote vote) {
        NavigableMap<Ballot, Backing> attempts = ballots.computeIfAbsent(place, key -> new TreeMap<>());
        Backing backing = attempts.computeIfAbsent(vote.ballot(), key -> new Backing(vote.proposal(), new HashSet<>()));
        check(backing.proposal().equals(vote.proposal()), "a ballot has one value", place);
        if (backing.voters().add(node) && backing.voters().size() == voters.majority()) {
            chosen.merge(place, vote, (one, other) -> one.ballot().isAbove(other.ballot()) ? other : one);
            disks.keySet().forEach(holder -> checkInherited(holder, place, vote));
        }
        Vote first = chosen.get(place);
        if (first != null) {
            for (Backing later : attempts.tailMap(first.ballot(), false).values()) {
                check(later.proposal().equals(first.proposal()), "every later vote is for the chosen value", place);
            }
        }
    }

    private void checkInherited(NodeId node, Place place, Vote vote) {
        if (openedIn.getOrDefault(node, 0L) > vote.ballot().generation()) {
            check(disks.get(node).covers(place.stream(), vote), "an open voter holds all earlier choices", place);
        }
    }

    static void check(boolean holds, String invariant, Object subject) {
        if (!holds) {
            throw new AssertionError("Broken: " + invariant + ", for " + subject);
        }
    }
}
