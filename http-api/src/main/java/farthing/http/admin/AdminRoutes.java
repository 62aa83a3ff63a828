package farthing.http.admin;

import static java.util.concurrent.CompletableFuture.completedFuture;

import farthing.actors.api.AdminService;
import farthing.http.auth.Gate;
import farthing.http.metrics.NodeMetrics;
import farthing.http.metrics.RequestMetrics;
import farthing.http.wire.Catalogs;
import farthing.http.wire.ErrorCode;
import farthing.http.wire.Exchange;
import farthing.http.wire.HttpException;
import farthing.http.wire.PercentCoding;
import farthing.http.wire.RequestHead;
import farthing.http.wire.Response;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.regex.Pattern;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.http.javadsl.model.HttpResponse;

/** Finds the admin route of a request, and writes its errors as JSON. */
public final class AdminRoutes {
    public static final String PREFIX = "/_/";

    /** In a route's path, this stands for one segment. The handler is given the first. */
    private static final String NAME = "*";

    /** The console's files hold no data, and it asks for the key itself. */
    private static final Pattern OPEN_PATHS = Pattern.compile(PREFIX + "(health|console(/[^/]*)?)");

    private static final Set<String> MAY_BE_CREATE_ONLY = Set.of("buckets/*", "tenants/*");

    private interface Handler {
        CompletionStage<Response> handle(Exchange exchange, String name);
    }

    private final AdminService admin;
    private final Gate gate;
    private final Map<String, Map<String, Handler>> routes = new HashMap<>();

    public AdminRoutes(
            ActorSystem<?> system, AdminService admin, Gate gate, RequestMetrics requests, Duration drainWait) {
        this.admin = admin;
        this.gate = gate;
        ClusterRoutes cluster = new ClusterRoutes(system, admin, drainWait);
        BucketRoutes buckets = new BucketRoutes(admin);
        TenantRoutes tenants = new TenantRoutes(admin);
        FaultRoutes faults = new FaultRoutes(admin);
        TunerRoutes tuner = new TunerRoutes(admin);
        CacheRoutes cache = new CacheRoutes(admin);
        StorageRoutes storage = new StorageRoutes(admin);
        addWhenReady("GET", "health", (exchange, name) -> completedFuture(cluster.health(gate.needsKey())));
        add("GET", "cluster", (exchange, name) -> completedFuture(cluster.nodes()));
        addWhenReady("DELETE", "nodes/*", (exchange, id) -> cluster.removeNode(id));
        addWhenReady("GET", "topology", (exchange, name) -> cluster.topology());
        addWhenReady("PUT", "topology", (exchange, name) -> cluster.replaceTopology(exchange));
        addWhenReady("GET", "buckets", (exchange, name) -> buckets.list());
        addWhenReady("GET", "buckets/*", (exchange, name) -> buckets.show(name));
        addWhenReady("PUT", "buckets/*", buckets::put);
        addWhenReady("DELETE", "buckets/*", (exchange, name) -> buckets.delete(name));
        addWhenReady("GET", "buckets/*/groups", (exchange, name) -> buckets.groups(name));
        addWhenReady("GET", "buckets/*/popularity", (exchange, name) -> buckets.popularity(name));
        addWhenReady("GET", "buckets/*/workload", (exchange, name) -> buckets.workload(name));
        addWhenReady(
                "GET",
                "bill",
                (exchange, name) -> admin.statement()
                        .thenCombine(admin.caches(), BillJson::write)
                        .thenApply(JsonResponses::ok));
        addWhenReady("POST", "plan", (exchange, name) -> buckets.plan(exchange));
        addWhenReady("POST", "plan/frontier", (exchange, name) -> buckets.frontier(exchange));
        addWhenReady("GET", "backup", (exchange, name) -> cluster.backup());
        addWhenReady(
                "GET",
                "metrics",
                (exchange, name) -> admin.vitals()
                        .thenApply(vitals -> Response.text(
                                200,
                                "text/plain; version=0.0.4; charset=utf-8",
                                requests.text() + NodeMetrics.text(Catalogs.local(admin), admin::isUp, vitals))));
        add("GET", "openapi.json", (exchange, name) -> completedFuture(Pages.openApi()));
        add("GET", "console", (exchange, name) -> completedFuture(Pages.console(exchange, "index.html")));
        add("GET", "console/*", (exchange, file) -> completedFuture(Pages.console(exchange, file)));
        addWhenReady("GET", "tenants", (exchange, name) -> tenants.list());
        addWhenReady("GET", "tenants/*", (exchange, name) -> tenants.show(name));
        addWhenReady("PUT", "tenants/*", tenants::put);
        addWhenReady("DELETE", "tenants/*", (exchange, name) -> tenants.delete(name));
        addWhenReady("POST", "tenants/*/keys", (exchange, name) -> tenants.addKey(name));
        addWhenReady("PUT", "tenants/*/buckets/*", tenants::createBucket);
        addWhenReady("PUT", "tenants/*/keys/*", tenants::importKey);
        addWhenReady("DELETE", "tenants/*/keys/*", tenants::revokeKey);
        addWhenReady("GET", "cache", (exchange, name) -> cache.show());
        addWhenReady("PUT", "cache", (exchange, name) -> cache.configure(exchange));
        addWhenReady("GET", "storage", (exchange, name) -> storage.show());
        addWhenReady("PUT", "storage", (exchange, name) -> storage.configure(exchange));
        addWhenReady("GET", "storage/tables", (exchange, name) -> storage.tables());
        addWhenReady("GET", "tuner", (exchange, name) -> tuner.show());
        addWhenReady("PUT", "tuner/model", (exchange, name) -> tuner.install(exchange));
        addWhenReady("DELETE", "tuner/model", (exchange, name) -> tuner.remove());
        // A fault may be the reason why the node is not ready.
        add("GET", "faults", (exchange, name) -> completedFuture(faults.show()));
        add("PUT", "faults", (exchange, name) -> faults.replace(exchange));
        add("DELETE", "faults", (exchange, name) -> completedFuture(faults.clear()));
    }

    public CompletionStage<HttpResponse> answer(Exchange exchange) {
        boolean forAnyone = OPEN_PATHS.matcher(exchange.head().path()).matches();
        return exchange.answer(
                () -> forAnyone ? route(exchange) : gate.admin(exchange, () -> route(exchange)), JsonResponses::error);
    }

    /** Each as its method, a space and its path. */
    List<String> operations() {
        return routes.entrySet().stream()
                .flatMap(route -> route.getValue().keySet().stream().map(method -> method + " " + route.getKey()))
                .toList();
    }

    private CompletionStage<Response> route(Exchange exchange) {
        RequestHead head = exchange.head();
        String[] segments = (head.path().equals(PREFIX + "console/")
                        ? "console"
                        : head.path().substring(PREFIX.length()))
                .split("/", -1);
        String name = "";
        boolean fixed = routes.containsKey(String.join("/", segments))
                && !List.of(segments).contains(NAME);
        if (!fixed && segments.length > 1 && !segments[1].isEmpty()) {
            name = PercentCoding.decode(segments[1]);
            segments[1] = NAME;
        }
        if (segments.length > 3 && !segments[3].isEmpty()) {
            segments[3] = NAME;
        }
        String path = String.join("/", segments);
        Map<String, Handler> methods = routes.get(path);
        if (methods == null) {
            throw new HttpException(ErrorCode.NO_SUCH_ROUTE, "there is no route " + head.path());
        }
        Handler handler = methods.get(head.method().equals("HEAD") ? "GET" : head.method());
        if (handler == null) {
            throw exchange.methodNotAllowed(String.join(", ", methods.keySet()));
        }
        if (!head.method().equals("GET") && !head.method().equals("HEAD")) {
            Conditions.refuseUnknown(head, head.method().equals("PUT") && MAY_BE_CREATE_ONLY.contains(path));
        }
        return handler.handle(exchange, name);
    }

    private void add(String method, String path, Handler handler) {
        routes.computeIfAbsent(path, absent -> new LinkedHashMap<>()).put(method, handler);
    }

    private void addWhenReady(String method, String path, Handler handler) {
        add(method, path, (exchange, name) -> {
            if (!admin.isReady()) {
                throw HttpException.notReady();
            }
            return handler.handle(exchange, name);
        });
    }
}
