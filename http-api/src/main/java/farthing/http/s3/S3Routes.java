package farthing.http.s3;

import farthing.actors.api.AdminService;
import farthing.actors.api.ObjectService;
import farthing.http.auth.Gate;
import farthing.http.wire.Exchange;
import farthing.http.wire.HttpException;
import farthing.http.wire.RequestHead;
import farthing.http.wire.Response;
import java.time.Clock;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import org.apache.pekko.http.javadsl.model.HttpResponse;

/** Finds the operation that a path-style S3 request asks for, and writes its errors as S3 does. */
public final class S3Routes {
    private static final String METHODS = "GET, HEAD, PUT, DELETE";

    private final AdminService admin;
    private final Gate gate;
    private final ObjectReads reads;
    private final ObjectWrites writes;
    private final BucketOperations buckets;
    private final Listings listings;

    public S3Routes(ObjectService objects, AdminService admin, Gate gate, Clock clock) {
        this.gate = gate;
        this.admin = admin;
        this.reads = new ObjectReads(objects);
        this.writes = new ObjectWrites(objects, clock);
        this.buckets = new BucketOperations(admin);
        this.listings = new Listings(objects, clock);
    }

    public CompletionStage<HttpResponse> answer(Exchange exchange) {
        S3Request request = new S3Request(exchange);
        return exchange.answer(
                () -> gate.data(exchange, sender -> route(request.sentBy(sender)))
                        .whenComplete((response, failure) -> request.reportRounds()),
                error -> errorPage(request, error));
    }

    private CompletionStage<Response> route(S3Request request) {
        if (!admin.isReady()) {
            throw HttpException.notReady();
        }
        RequestHead head = request.head();
        if (head.path().equals("/")) {
            Unsupported.refuse(head, Set.of());
            if (!head.method().equals("GET") && !head.method().equals("HEAD")) {
                throw request.exchange().methodNotAllowed("GET, HEAD");
            }
            return buckets.list(request);
        }
        boolean listing = !request.hasKey() && head.method().equals("GET");
        Unsupported.refuse(head, listing ? Listings.PARAMETERS : Set.of());
        if (request.hasKey()) {
            return switch (head.method()) {
                case "GET", "HEAD" -> reads.read(request);
                case "PUT" -> writes.put(request);
                case "DELETE" -> writes.delete(request);
                default -> throw request.exchange().methodNotAllowed(METHODS);
            };
        }
        return switch (head.method()) {
            case "GET" -> listings.list(request);
            case "HEAD" -> buckets.head(request);
            case "PUT" -> buckets.create(request);
            case "DELETE" -> buckets.delete(request);
            case "POST" -> throw Unsupported.notImplemented("uploading with POST");
            default -> throw request.exchange().methodNotAllowed(METHODS);
        };
    }

    private static Response errorPage(S3Request request, HttpException error) {
        request.reportRounds();
        return Xml.error()
                .element("Code", error.code().text())
                .element("Message", error.reason())
                .element("Resource", request.head().path())
                .element("RequestId", request.id())
                .response(error.code().status());
    }
}
