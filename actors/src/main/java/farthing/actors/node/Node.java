package farthing.actors.node;

import farthing.actors.api.AdminService;
import farthing.actors.api.ObjectService;
import farthing.actors.api.StorageService;
import farthing.actors.api.Vitals;
import farthing.actors.cache.Caches;
import farthing.actors.directory.AutopilotActor;
import farthing.actors.directory.HealerActor;
import farthing.actors.journal.Journal;
import farthing.actors.journal.VoterActor;
import farthing.actors.link.Link;
import farthing.actors.link.Transport;
import farthing.actors.link.Weather;
import farthing.actors.manager.ManagerActor;
import farthing.actors.membership.Membership;
import farthing.actors.meter.Books;
import farthing.actors.meter.MeterActor;
import farthing.actors.oracle.InstalledModel;
import farthing.actors.popularity.AtlasActor;
import farthing.actors.popularity.Popularity;
import farthing.actors.proxy.ProxyActor;
import farthing.actors.replica.ReplicaActor;
import farthing.actors.replica.TierActor;
import farthing.actors.runtime.ClusterState;
import farthing.actors.runtime.Spawner;
import farthing.actors.site.SiteSystem;
import farthing.actors.transfer.BucketFinder;
import farthing.actors.transfer.Transfers;
import farthing.actors.tuner.TunerActor;
import farthing.persistence.folder.DataFolder;
import farthing.persistence.folder.Identity;
import farthing.persistence.objects.RocksObjectDisk;
import farthing.persistence.tiers.Tier;
import farthing.protocols.meter.Statement;
import farthing.protocols.node.Member;
import java.time.Duration;
import java.util.concurrent.CompletionStage;
import java.util.function.Supplier;
import org.apache.pekko.actor.typed.ActorRef;

/** One running node. */
public final class Node {
    private final DataFolder folder;
    private final SiteSystem site;
    private final Link link;
    private final Membership membership;
    private final Books books;
    private final ObjectService objects;
    private final AdminService admin;

    Node(
            Spawner spawner,
            NodeSettings settings,
            Weather weather,
            SiteSystem site,
            Transport transport,
            Duration listenFirst,
            Caches.Means means) {
        Tuning tuning = settings.tuning();
        settings.topology().site(settings.site());
        this.site = site;
        folder = DataFolder.open(
                settings.data(),
                settings.site(),
                settings.tiers().stream()
                        .map(disk -> new Tier(disk.folder(), disk.usdPerGbMonth()))
                        .toList(),
                new RocksObjectDisk.Sizes(tuning.storageMemoryBytes(), tuning.diskReserveBytes()));
        try {
            Identity identity = folder.identity();
            ClusterState state =
                    new ClusterState(new Member(identity.id(), settings.site(), settings.address()), identity.boot());
            link = new Link(spawner, state, settings.topology(), weather, transport);
            membership = new Membership(
                    spawner,
                    state,
                    link,
                    folder,
                    new Membership.Start(settings.seeds(), settings.topology(), listenFirst));
            ActorRef<ProxyActor.Command> proxy =
                    ProxyActor.start(spawner, state, link, tuning.proxyLimits(), tuning.uploadTimes());
            ReplicaActor.start(spawner, new ReplicaActor.Parts(state, link, proxy, folder.objects(), tuning.upkeep()));
            TierActor.start(spawner, folder.tiers());
            VoterActor.start(spawner, state, link, folder.votes(), membership::learn);
            Journal journal = new Journal(spawner, state, link, membership::learn);
            HealerActor.start(spawner, state, link, journal, tuning.lostAfter());
            books = new Books(state, link.peers(), folder);
            Supplier<CompletionStage<Statement>> statements = MeterActor.start(spawner, state, link, books);
            InstalledModel model = new InstalledModel(spawner, state, link, folder);
            TunerActor.start(spawner, state, link, model::current);
            AutopilotActor.start(spawner, new AutopilotActor.Parts(state, link, statements, tuning.lastingRoundTrip()));
            Popularity popularity = new Popularity(state);
            Caches caches = new Caches(spawner, state, link, proxy, means);
            site.start(
                    new ManagerActor.Parts(state, link, proxy),
                    AtlasActor.start(spawner, state, link, popularity),
                    caches.coordinator(),
                    journal);
            membership.begin(link, journal);
            BucketFinder buckets = new CatalogBuckets(state, membership);
            objects = new NodeObjects(
                    buckets,
                    proxy,
                    state,
                    popularity,
                    caches,
                    new Transfers(spawner.system(), proxy, link.peers(), buckets, state, popularity, caches));
            StorageService storage = new NodeStorage(state, folder.tiers(), spawner.diskThreads());
            admin = new NodeAdmin(
                    state,
                    link.peers(),
                    membership,
                    objects,
                    weather,
                    spawner.plannerThread(),
                    statements,
                    model,
                    popularity,
                    caches,
                    storage,
                    () -> storage.report()
                            .thenApplyAsync(
                                    report -> new Vitals(
                                            books.own(), report, state.meter().repairsAsked()),
                                    spawner.diskThreads()));
        } catch (RuntimeException failure) {
            spawner.stopAll();
            folder.close();
            throw failure;
        }
    }

    public ObjectService objects() {
        return objects;
    }

    public AdminService admin() {
        return admin;
    }

    /** Completes, with the reason, if the cluster will not have this node. */
    public CompletionStage<String> refusal() {
        return membership.refusal();
    }

    void receive(byte[] frame) {
        link.receive(frame);
    }

    CompletionStage<?> stopSiteSystem() {
        return site.stop();
    }

    void closeFolder() {
        books.balance();
        folder.close();
    }
}
