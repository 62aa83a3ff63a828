package farthing.protocols.policy;

import java.util.Map;

/**
 * The load that a bucket is planned for.
 *
 * @param clients each site's weight among the requests; empty when all sites send equally
 */
public record Workload(
        double requestsPerSecond, double readRatio, long objectBytes, long objects, Map<String, Double> clients) {
    public Workload {
        clients = Map.copyOf(clients);
    }

    public Workload withClients(Map<String, Double> others) {
        return new Workload(requestsPerSecond, readRatio, objectBytes, objects, others);
    }
}
