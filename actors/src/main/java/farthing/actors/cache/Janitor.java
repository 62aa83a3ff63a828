package farthing.actors.cache;

import static java.util.concurrent.CompletableFuture.completedFuture;

import farthing.actors.proxy.ProxyActor;
import farthing.protocols.data.Key;
import farthing.protocols.directory.Bucket;
import farthing.protocols.directory.Catalog;
import farthing.protocols.proxy.Listed;
import farthing.protocols.proxy.Outcome;
import farthing.protocols.register.Version;
import farthing.protocols.ring.SpillRecord;
import farthing.protocols.ring.Terms;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.pekko.actor.typed.ActorRef;

/** Deletes this site's spilled objects that have expired, or whose cache bucket has gone or changed, a page at a time. */
final class Janitor {
    private static final int PAGE_KEYS = 256;

    /** A pass lists every spilled key across sites, so passes are far apart unless the set of cached buckets changes. */
    private static final long PAUSE_MILLIS = 3_600_000;

    private final String site;
    private final ActorRef<ProxyActor.Command> proxy;
    private final Set<Long> targets = new HashSet<>();
    private final Deque<Long> unswept = new ArrayDeque<>();
    private Set<Long> spaces = Set.of();
    private long nextPassAt = Long.MIN_VALUE;
    private CompletableFuture<Optional<Key>> page = completedFuture(Optional.empty());
    private long sweeping;

    Janitor(String site, ActorRef<ProxyActor.Command> proxy) {
        this.site = site;
        this.proxy = proxy;
    }

    void tick(Catalog catalog, Terms terms, long now) {
        if (!page.isDone()) {
            return;
        }
        Optional<Key> resumeAfter =
                page.exceptionally(failure -> Optional.empty()).getNow(Optional.empty());
        if (resumeAfter.isEmpty() && unswept.isEmpty() && (now >= nextPassAt || !spaces.equals(terms.spaces()))) {
            beginPass(catalog);
            spaces = terms.spaces();
            nextPassAt = now + PAUSE_MILLIS;
        }
        if (resumeAfter.isPresent() || !unswept.isEmpty()) {
            sweeping = resumeAfter.isPresent() ? sweeping : unswept.remove();
            page = catalog.bucketWithId(sweeping)
                    .map(bucket ->
                            sweep(bucket, resumeAfter.orElse(Key.EMPTY), terms).toCompletableFuture())
                    .orElse(completedFuture(Optional.empty()));
        }
    }

    /** A bucket that has just ceased to take spills gets a last pass. */
    private void beginPass(Catalog catalog) {
        Set<Long> present = catalog.buckets().values().stream()
                .flatMap(bucket -> Stream.ofNullable(bucket.policy().spillTo()))
                .flatMap(name -> Stream.ofNullable(catalog.buckets().get(name)))
                .map(Bucket::id)
                .collect(Collectors.toSet());
        targets.addAll(present);
        unswept.addAll(targets);
        targets.retainAll(present);
    }

    private CompletionStage<Optional<Key>> sweep(Bucket bucket, Key after, Terms terms) {
        return ProxyActor.<Listed>ask(
                        proxy,
                        result -> new ProxyActor.ListObjects(
                                bucket, SpillRecord.prefixOf(site), after, PAGE_KEYS, result))
                .thenCompose(outcome -> {
                    if (!(outcome instanceof Outcome.Done<Listed> listed)) {
                        return completedFuture(Optional.empty());
                    }
                    return CompletableFuture.allOf(listed.value().objects().entrySet().stream()
                                    .filter(object -> SpillRecord.isWaste(
                                            object.getKey(), object.getValue(), terms, System.currentTimeMillis()))
                                    .map(object -> ProxyActor.<Version>ask(
                                                    proxy,
                                                    result -> new ProxyActor.Delete(
                                                            bucket.groupOf(object.getKey()), object.getKey(), result))
                                            .toCompletableFuture())
                                    .toArray(CompletableFuture<?>[]::new))
                            .thenApply(deleted ->
                                    Optional.ofNullable(listed.value().resumeAfter()));
                });
    }
}
