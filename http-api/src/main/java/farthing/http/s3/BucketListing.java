package farthing.http.s3;

import farthing.actors.api.AdminService;
import farthing.http.wire.Catalogs;
import farthing.http.wire.Response;
import farthing.protocols.directory.Bucket;
import farthing.protocols.directory.Catalog;
import farthing.protocols.directory.Permission;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletionStage;

/** ListBuckets. A tenant lists those that it owns or has a grant on. */
final class BucketListing {
    static final Set<String> PARAMETERS = Set.of("prefix", "max-buckets", "continuation-token", "bucket-region");

    private static final int MAX_PAGE_BUCKETS = 10_000;

    /** A token is this mark, which no bucket's name holds, and then the last name that was listed. */
    private static final String TOKEN_MARK = "1_";

    private BucketListing() {}

    static CompletionStage<Response> list(AdminService admin, S3Request request) {
        Query query = Query.of(request);
        int maxBuckets = query.number("max-buckets", MAX_PAGE_BUCKETS, Integer.MAX_VALUE);
        if (maxBuckets < 1 || maxBuckets > MAX_PAGE_BUCKETS) {
            throw Query.invalid("max-buckets must be from 1 to " + MAX_PAGE_BUCKETS);
        }
        String after = lastListed(query.text("continuation-token"));
        String region = query.text("bucket-region");
        return Catalogs.latest(admin).thenApply(catalog -> {
            List<Bucket> remaining = region.isEmpty() || region.equals(BucketOperations.REGION)
                    ? visible(catalog, request, query.text("prefix"), after)
                    : List.of();
            return page(request, query, remaining, maxBuckets);
        });
    }

    private static List<Bucket> visible(Catalog catalog, S3Request request, String prefix, String after) {
        return catalog.buckets().values().stream()
                .filter(bucket ->
                        bucket.name().startsWith(prefix) && bucket.name().compareTo(after) > 0)
                .filter(bucket -> request.principal().may(Permission.READ, catalog, bucket))
                .toList();
    }

    private static Response page(S3Request request, Query query, List<Bucket> remaining, int maxBuckets) {
        Xml xml = Xml.result("ListAllMyBucketsResult")
                .person("Owner", request.owner())
                .open("Buckets");
        remaining.stream()
                .limit(maxBuckets)
                .forEach(bucket -> xml.open("Bucket")
                        .element("Name", bucket.name())
                        .element("CreationDate", Dates.forDocument(bucket.createdMillis()))
                        .element("BucketRegion", BucketOperations.REGION)
                        .close());
        xml.close();
        if (remaining.size() > maxBuckets) {
            xml.element(
                    "ContinuationToken",
                    TOKEN_MARK + remaining.get(maxBuckets - 1).name());
        }
        if (query.has("prefix")) {
            xml.element("Prefix", query.text("prefix"));
        }
        return xml.response(200);
    }

    private static String lastListed(String token) {
        if (!token.isEmpty() && !token.startsWith(TOKEN_MARK)) {
            throw Query.invalid("continuation-token is not one that a listing returned");
        }
        return token.isEmpty() ? "" : token.substring(TOKEN_MARK.length());
    }
}
