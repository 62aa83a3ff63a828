package farthing.training;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import farthing.json.Fields;
import farthing.json.Json;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The file of {@code tune train --save} and {@code --from}. */
public final class MeasurementsJson {
    private static final double MIN_RATE = 1e-6;
    private static final double MAX_RATE = 1e9;
    private static final long MAX_OBJECT_BYTES = 5L << 40;

    private MeasurementsJson() {}

    public static Measurements read(byte[] bytes) {
        Fields document = Fields.parse(bytes, "the measurements").allowOnly("replicas", "workloads");
        int replicas = document.integer("replicas", 2, Measurements.MAX_REPLICAS);
        List<Fields> workloads = document.objects("workloads");
        Measurements.requireCount(workloads.size());
        return new Measurements(
                replicas,
                workloads.stream().map(workload -> read(workload, replicas)).toList());
    }

    public static ObjectNode write(Measurements measurements) {
        ObjectNode json = Json.object().put("replicas", measurements.replicas());
        ArrayNode workloads = json.putArray("workloads");
        for (Measured workload : measurements.workloads()) {
            ObjectNode rates = workloads
                    .addObject()
                    .put("writeShare", workload.writeShare())
                    .put("objectBytes", workload.objectBytes())
                    .put("clients", workload.clients())
                    .putObject("requestsPerSecond");
            workload.requestsPerSecond().forEach(rate -> rates.put(String.valueOf(rates.size() + 1), rate));
        }
        return json;
    }

    private static Measured read(Fields workload, int replicas) {
        workload.allowOnly("writeShare", "objectBytes", "clients", "requestsPerSecond");
        String[] quorums =
                IntStream.rangeClosed(1, replicas).mapToObj(String::valueOf).toArray(String[]::new);
        Fields rates = workload.object("requestsPerSecond").allowOnly(quorums);
        return new Measured(
                workload.number("writeShare", 0, 1),
                workload.wholeNumber("objectBytes", 0, MAX_OBJECT_BYTES),
                workload.integer("clients", 1, Integer.MAX_VALUE),
                Stream.of(quorums)
                        .map(write -> rates.number(write, MIN_RATE, MAX_RATE))
                        .toList());
    }
}
