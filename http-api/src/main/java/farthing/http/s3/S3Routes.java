package farthing.http.s3;

import farthing.actors.api.AdminService;
import farthing.actors.api.ObjectService;
import farthing.http.auth.Gate;
import farthing.http.metrics.RequestMetrics;
import farthing.http.wire.Catalogs;
import farthing.http.wire.Exchange;
import farthing.http.wire.HttpException;
import farthing.http.wire.RequestHead;
import farthing.http.wire.Response;
import java.time.Clock;
import java.util.concurrent.CompletionStage;
import org.apache.pekko.http.javadsl.model.HttpResponse;

/** Finds the operation that a path-style S3 request asks for, and writes its errors as S3 does. */
public final class S3Routes {
    private final AdminService admin;
    private final Gate gate;
    private final Operations operations;
    private final RequestMetrics metrics;
    private final Turnstile turnstile;

    public S3Routes(
            ObjectService objects,
            AdminService admin,
            Gate gate,
            Turnstile turnstile,
            RequestMetrics metrics,
            Clock clock) {
        this.admin = admin;
        this.gate = gate;
        this.operations = new Operations(objects, new BucketOperations(admin), clock);
        this.metrics = metrics;
        this.turnstile = turnstile;
    }

    public CompletionStage<HttpResponse> answer(Exchange exchange) {
        S3Request request = new S3Request(exchange, metrics);
        return exchange.answer(
                () -> gate.data(exchange, sender -> turnstile.pass(request.sentBy(sender), this::route))
                        .whenComplete((response, failure) -> {
                            if (failure == null) {
                                request.succeeded(response);
                            }
                        }),
                error -> errorPage(request, error));
    }

    private CompletionStage<Response> route(S3Request request) {
        if (!admin.isReady()) {
            throw HttpException.notReady();
        }
        RequestHead head = request.head();
        Unsupported.refuseVirtualHost(head, Catalogs.local(admin).buckets().keySet());
        if (head.path().equals("/")) {
            Unsupported.refuse(head, BucketListing.PARAMETERS, false);
            if (!head.method().equals("GET") && !head.method().equals("HEAD")) {
                throw request.exchange().methodNotAllowed("GET, HEAD");
            }
            return BucketListing.list(admin, request);
        }
        return operations.run(request);
    }

    private static Response errorPage(S3Request request, HttpException error) {
        request.failed(error);
        return ErrorDocument.of(request, error);
    }
}
