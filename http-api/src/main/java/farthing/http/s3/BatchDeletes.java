package farthing.http.s3;

import static java.util.concurrent.CompletableFuture.completedFuture;

import farthing.actors.api.BucketAccess;
import farthing.actors.api.ObjectService;
import farthing.http.body.XmlElement;
import farthing.http.wire.ErrorCode;
import farthing.http.wire.HttpException;
import farthing.http.wire.Response;
import farthing.protocols.data.Key;
import farthing.protocols.proxy.Failure;
import farthing.protocols.proxy.Outcome;
import farthing.protocols.register.Version;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;

/** DeleteObjects: up to 1,000 deletes in waves, each of which succeeds or fails on its own. */
final class BatchDeletes {
    private static final int MAX_KEYS = 1000;
    private static final int KEYS_AT_ONCE = 50;

    private final ObjectService objects;

    private record Target(Key key, Optional<String> version) {}

    BatchDeletes(ObjectService objects) {
        this.objects = objects;
    }

    CompletionStage<Response> delete(S3Request request) {
        BucketAccess bucket = request.toWrite();
        return request.readWhole(XmlElement.MAX_DOCUMENT_BYTES).thenCompose(body -> {
            XmlElement document = XmlElement.parse(body.bytes(), "Delete");
            List<Target> targets = document.children("Object").stream()
                    .map(BatchDeletes::targetOf)
                    .toList();
            if (targets.isEmpty() || targets.size() > MAX_KEYS) {
                throw XmlElement.malformed("a Delete must name from 1 to " + MAX_KEYS + " objects");
            }
            boolean quiet = document.text("Quiet").orElse("").strip().equalsIgnoreCase("true");
            return SlowAnswers.orCutOff(request, new Batch(request, bucket, quiet).run(targets));
        });
    }

    private static Target targetOf(XmlElement object) {
        for (XmlElement field : object.children()) {
            if (!field.name().equals("Key") && !field.name().equals("VersionId")) {
                throw Unsupported.notImplemented("a delete on the condition of " + field.name());
            }
        }
        return new Target(
                Key.of(object.requiredText("Key")), object.text("VersionId").filter(id -> !id.isEmpty()));
    }

    private final class Batch {
        private final S3Request request;
        private final BucketAccess bucket;
        private final boolean quiet;
        private final Xml xml = Xml.result("DeleteResult");

        Batch(S3Request request, BucketAccess bucket, boolean quiet) {
            this.request = request;
            this.bucket = bucket;
            this.quiet = quiet;
        }

        CompletionStage<Response> run(List<Target> targets) {
            List<Target> valid = new ArrayList<>();
            for (Target target : targets) {
                if (target.key().bytes().size() > Key.MAX_BYTES) {
                    addError(target, S3Request.keyTooLong());
                } else if (!target.version().orElse(Query.NULL_VERSION).equals(Query.NULL_VERSION)) {
                    addError(target, new HttpException(ErrorCode.NO_SUCH_VERSION, "an object's only version is null"));
                } else {
                    valid.add(target);
                }
            }
            return deleteFrom(valid, 0).thenApply(done -> done.response(200));
        }

        private CompletionStage<Xml> deleteFrom(List<Target> targets, int start) {
            if (start == targets.size()) {
                return completedFuture(xml);
            }
            int end = Math.min(targets.size(), start + KEYS_AT_ONCE);
            List<CompletableFuture<Outcome<Version>>> wave = targets.subList(start, end).stream()
                    .map(target -> objects.delete(bucket, target.key()).toCompletableFuture())
                    .toList();
            return CompletableFuture.allOf(wave.toArray(CompletableFuture<?>[]::new))
                    .thenCompose(ended -> {
                        List<Outcome<Version>> outcomes =
                                wave.stream().map(CompletableFuture::join).toList();
                        request.countRounds(outcomes.stream()
                                .mapToInt(Outcome::rounds)
                                .max()
                                .orElse(0));
                        for (int index = start; index < end; index++) {
                            addOutcome(targets.get(index), outcomes.get(index - start));
                        }
                        if (outcomes.stream().anyMatch(Outcome.Done.class::isInstance)) {
                            return deleteFrom(targets, end);
                        }
                        return completedFuture(
                                giveUp(targets.subList(end, targets.size()), outcomes.get(0), start == 0));
                    });
        }

        /** After a wave that failed whole, each further one would most likely wait for the same failure. */
        private Xml giveUp(List<Target> untried, Outcome<Version> outcome, boolean nothingDeleted) {
            Failure failure = ((Outcome.Failed<Version>) outcome).failure();
            HttpException error = HttpException.of(new Outcome.Failed<>(failure, false, 0), bucket.name());
            if (nothingDeleted && (failure == Failure.NO_BUCKET || failure == Failure.DENIED)) {
                throw error;
            }
            untried.forEach(target -> addError(target, error));
            return xml;
        }

        private void addOutcome(Target target, Outcome<Version> outcome) {
            if (outcome instanceof Outcome.Failed<Version> failed) {
                addError(target, HttpException.of(failed, bucket.name()));
            } else if (!quiet) {
                open("Deleted", target).close();
            }
        }

        private void addError(Target target, HttpException error) {
            open("Error", target)
                    .element("Code", error.code().text())
                    .element("Message", error.reason())
                    .close();
        }

        private Xml open(String name, Target target) {
            xml.open(name).element("Key", target.key());
            target.version().ifPresent(id -> xml.element("VersionId", id));
            return xml;
        }
    }
}
