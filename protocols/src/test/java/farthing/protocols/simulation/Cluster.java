package farthing.protocols.simulation;

import farthing.protocols.journal.Voters;
import farthing.protocols.node.NodeId;
import java.util.ArrayList;
import java.util.List;

/** The parts of one run, and what they share. */
final class Cluster {
    private static final boolean TRACING = Boolean.getBoolean("simulation.trace");

    final Dice dice;
    final Scenario scenario;
    final Scheduler scheduler = new Scheduler();
    final List<Host> hosts = new ArrayList<>();
    final Audit audit;
    final EventualHistory promises;
    final Coverage coverage = new Coverage();
    final Sabotage sabotage;
    final Network network;
    final Owner owner;
    final Managers managers;
    final Voters founders;

    /** Whether faults are happening. */
    boolean storm;

    private long trace;

    Cluster(long seed, Variant variant) {
        dice = new Dice(seed);
        scenario = Scenario.of(dice, variant);
        audit = new Audit(this);
        promises = new EventualHistory(scenario);
        sabotage = new Sabotage(variant, audit);
        List<String> sites = new ArrayList<>(scenario.sites());
        if (!scenario.isEventual() || !scenario.keepsHomes()) {
            sites.addAll(dice.pick(scenario.sites(), dice.between(0, 2)));
        }
        sites.forEach(site -> hosts.add(new Host(this, hosts.size(), site)));
        network = new Network(this);
        founders = new Voters(1, someVoters());
        owner = new Owner(this);
        managers = new Managers(this);
    }

    Host host(NodeId id) {
        return hosts.get((int) id.value() - 1);
    }

    List<NodeId> someVoters() {
        return dice.pick(hosts, dice.between(1, 3)).stream()
                .map(host -> host.id)
                .toList();
    }

    /** Rolls for a fault that strikes once in so many times, if it is enabled and the storm is on. */
    boolean strikes(Fault fault, int rarity) {
        boolean strikes = storm && scenario.has(fault) && dice.oneIn(rarity);
        if (strikes) {
            coverage.reach(fault);
        }
        return strikes;
    }

    /** Adds an event to the trace. Its detail is only printed. */
    void log(String event, Object where, Object detail) {
        trace = 31 * (31 * (31 * trace + scheduler.now()) + event.hashCode())
                + where.toString().hashCode();
        if (TRACING) {
            System.out.println(scheduler.now() + " " + where + " " + event + " " + detail);
        }
    }

    long trace() {
        return trace;
    }
}
