package farthing.cli;

import farthing.actors.api.ObjectService;
import farthing.bench.Comparison;
import farthing.training.Measurements;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import picocli.CommandLine.Option;

/** The options of {@code tune train} that say what to measure. */
final class GridOptions {
    private static final int MAX_CLIENTS = 1_000;

    /** A larger object is stored as chunks, and the tuner sees the chunks rather than the object. */
    private static final int MAX_OBJECT_BYTES = ObjectService.MAX_VALUE_BYTES;

    @Option(
            names = "--sites",
            paramLabel = "NAME",
            split = ",",
            description = "The sites of the replicas. Default: those that a new throughput bucket would get.")
    private List<String> sites = new ArrayList<>();

    @Option(
            names = "--write-shares",
            paramLabel = "SHARE",
            split = ",",
            defaultValue = "0.01,0.1,0.3,0.5,0.7,0.9,0.99",
            description = "The shares of PUTs, from 0 to 1. Default: ${DEFAULT-VALUE}.")
    private List<Double> writeShares = new ArrayList<>();

    @Option(
            names = "--sizes",
            paramLabel = "BYTES",
            split = ",",
            defaultValue = "1kB,16kB,128kB",
            description = "The sizes of objects, up to 1MiB. Default: ${DEFAULT-VALUE}.")
    private List<String> sizes = new ArrayList<>();

    @Option(
            names = "--clients",
            paramLabel = "N",
            split = ",",
            defaultValue = "16,64",
            description = "The numbers of connections over all endpoints. Default: ${DEFAULT-VALUE}.")
    private List<Integer> clients = new ArrayList<>();

    @Option(
            names = "--seconds",
            paramLabel = "SECONDS",
            description = "How long to measure each workload at each quorum. Default: 4.")
    private double seconds = 4;

    @Option(names = "--warm-up", paramLabel = "SECONDS", description = "How long to send before all that. Default: 30.")
    private double warmUp = 30;

    /** Empty if the cluster is to choose. */
    List<String> sites() {
        return sites.stream().map(String::strip).toList();
    }

    Duration each() {
        return LoadOptions.seconds("--seconds", seconds, 0.01);
    }

    Duration warmUp() {
        return LoadOptions.seconds("--warm-up", warmUp, 0);
    }

    void requireValid(int endpoints) {
        each();
        warmUp();
        workloads(endpoints);
    }

    /** Every combination, once. */
    List<Comparison.Workload> workloads(int endpoints) {
        Measurements.requireCount((long) writeShares.size() * sizes.size() * clients.size());
        Set<Comparison.Workload> grid = new LinkedHashSet<>();
        for (double share : writeShares) {
            for (String size : sizes) {
                for (int count : clients) {
                    grid.add(new Comparison.Workload(
                            LoadOptions.within("--write-shares", share, 0, 1),
                            LoadOptions.bytes("--sizes", size.strip(), MAX_OBJECT_BYTES),
                            (int) LoadOptions.within("--clients", count, endpoints, MAX_CLIENTS)));
                }
            }
        }
        Measurements.requireCount(grid.size());
        return List.copyOf(grid);
    }
}
