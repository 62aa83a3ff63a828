package farthing.protocols.replay;

import farthing.protocols.data.Key;
import farthing.protocols.meter.Spend;
import farthing.protocols.planner.CostModel;
import farthing.protocols.planner.MessageBytes;
import farthing.protocols.register.Replicas;
import farthing.protocols.replication.Destinations;
import farthing.protocols.replication.Replication;
import farthing.protocols.topology.Topology;
import farthing.protocols.upload.Segment;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** One pass over a trace, with every site up. It counts the messages that proxies and replicas would send. */
final class Playback {
    /** A location table's line, at a site without the value. */
    private static final int LISTED_RECORD_BYTES = 150;

    /** The length of a key that {@link MessageBytes} allows for. */
    private static final int USUAL_KEY_BYTES = 25;

    /** One object, and when each spare copy was last read. */
    private static final class Stored {
        final long size;
        final long chunks;
        final int description;
        final long[] usedAt;
        Replicas pinned = Replicas.NONE;
        Replicas spare = Replicas.NONE;

        Stored(TraceRow put, int sites) {
            size = put.size();
            chunks = 1 + size / Segment.CHUNK_BYTES;
            description = put.key().bytes().size()
                    - USUAL_KEY_BYTES
                    + put.attributes().entrySet().stream()
                            .mapToInt(each ->
                                    each.getKey().length() + each.getValue().length() + 4)
                            .sum();
            usedAt = new long[sites];
        }
    }

    private final Replay.Setting setting;
    private final List<String> names;
    private final Replicas members;
    private final double[][] prices;
    private final double[][] roundTrips;
    private final int[] homes;
    private final Map<Key, Stored> objects = new HashMap<>();
    private long bytes;
    private double usd;
    private long gets;
    private long localGets;
    private double waitedMs;

    Playback(Replay.Setting setting) {
        this.setting = setting;
        Topology topology = setting.topology();
        names = topology.siteNames();
        members = indexes(setting.layout().sites());
        prices = names.stream()
                .map(from -> names.stream()
                        .mapToDouble(to -> topology.egressUsdPerGb(from, to))
                        .toArray())
                .toArray(double[][]::new);
        roundTrips = names.stream()
                .map(from -> names.stream()
                        .mapToDouble(to -> topology.roundTripMs(from, to))
                        .toArray())
                .toArray(double[][]::new);
        homes = names.stream()
                .mapToInt(client -> names.indexOf(
                        Replication.home(topology, setting.layout().sites(), client)))
                .toArray();
    }

    Result run(List<TraceRow> trace, List<Foresight> attributes, double extraReplicas, Spend sync) {
        for (int index = 0; index < trace.size(); index++) {
            TraceRow access = trace.get(index);
            int client = names.indexOf(access.site());
            switch (access.kind()) {
                case PUT -> {
                    Set<String> popularAt = new HashSet<>();
                    for (Foresight attribute : attributes) {
                        attribute.popularAt(index).forEach(site -> popularAt.add(names.get(site)));
                    }
                    put(
                            client,
                            access,
                            Replication.choose(
                                    setting.topology(),
                                    setting.layout().sites(),
                                    access.site(),
                                    access.key(),
                                    popularAt,
                                    extraReplicas));
                }
                case GET -> get(client, access);
                case DELETE -> delete(client, access);
            }
        }
        long storedBytes = 0;
        double storageUsd = 0;
        for (Stored object : objects.values()) {
            Replicas holders = holders(object, trace.get(trace.size() - 1).millis());
            for (int site : members.toList()) {
                long held = object.description
                        + (holders.contains(site)
                                ? object.size + object.chunks * MessageBytes.STORED_RECORD
                                : object.chunks * LISTED_RECORD_BYTES);
                storedBytes += held;
                storageUsd +=
                        held * setting.topology().sites().get(site).storageUsdPerGbMonth() / CostModel.BYTES_PER_GB;
            }
        }
        double reads = (double) Math.max(1, gets);
        return new Result(
                new Spend(bytes, usd).plus(sync),
                sync,
                storedBytes,
                storageUsd,
                setting.localMs() + waitedMs / reads,
                localGets / reads);
    }

    private void put(int client, TraceRow access, Destinations destinations) {
        Stored object = new Stored(access, names.size());
        object.pinned =
                indexes(destinations.keepers().subList(0, setting.layout().settleQuorum()));
        object.spare = indexes(destinations.spares()).minus(object.pinned);
        Arrays.fill(object.usedAt, access.millis());
        objects.put(access.key(), object);
        exchange(client, homes[client], MessageBytes.COUNTER_REQUEST, MessageBytes.COUNTER_REPLY);
        members.forEach(site -> exchange(
                client,
                site,
                object.chunks * MessageBytes.WRITE_REQUEST
                        + object.description
                        + (object.pinned.union(object.spare).contains(site) ? object.size : 0)
                        + (object.pinned.contains(site) ? object.chunks * MessageBytes.SETTLE_REQUEST : 0),
                object.chunks * MessageBytes.WRITE_REPLY));
    }

    private void get(int client, TraceRow access) {
        Stored object = objects.get(access.key());
        if (object == null) {
            return;
        }
        int home = homes[client];
        Replicas holders = holders(object, access.millis());
        int source = holders.contains(home)
                ? home
                : Collections.min(holders.toList(), Comparator.comparingDouble(site -> roundTrips[client][site]));
        exchange(
                client,
                source,
                object.chunks * MessageBytes.QUERY_REQUEST,
                object.chunks * MessageBytes.SOURCE_REPLY + object.description + object.size);
        object.usedAt[source] = access.millis();
        gets++;
        localGets += source == client ? 1 : 0;
        waitedMs += roundTrips[client][home];
        if (source != home) {
            waitedMs += roundTrips[client][source];
            exchange(client, home, MessageBytes.QUERY_REQUEST, MessageBytes.QUERY_REPLY);
            if (client == home) {
                object.spare = object.spare.with(home);
                object.usedAt[home] = access.millis();
                tellAll(home, object);
            }
        }
    }

    private void delete(int client, TraceRow access) {
        objects.remove(access.key());
        members.forEach(site -> exchange(
                client, site, MessageBytes.WRITE_REQUEST + MessageBytes.SETTLE_REQUEST, MessageBytes.WRITE_REPLY));
    }

    private Replicas holders(Stored object, long now) {
        object.spare.forEach(site -> {
            if (now - object.usedAt[site] > setting.eventual().idleSeconds() * 1_000) {
                object.spare = object.spare.minus(Replicas.NONE.with(site));
                tellAll(site, object);
            }
        });
        return object.pinned.union(object.spare);
    }

    private void tellAll(int from, Stored object) {
        members.forEach(site -> exchange(from, site, object.chunks * MessageBytes.SETTLE_REQUEST, 0));
    }

    private void exchange(int from, int to, long requestBytes, long replyBytes) {
        if (from != to) {
            bytes += requestBytes + replyBytes;
            usd += (requestBytes * prices[from][to] + replyBytes * prices[to][from]) / CostModel.BYTES_PER_GB;
        }
    }

    private Replicas indexes(Collection<String> sites) {
        return Replicas.of(sites.stream().map(names::indexOf).toList());
    }
}
