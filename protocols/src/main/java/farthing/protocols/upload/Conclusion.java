package farthing.protocols.upload;

import farthing.protocols.data.Bytes;
import farthing.protocols.proxy.Failure;
import farthing.protocols.proxy.Outcome;
import farthing.protocols.register.ObjectInfo;
import farthing.protocols.register.Tag;
import farthing.protocols.register.UploadId;
import farthing.protocols.register.Version;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One node's attempt to end an upload: it learns the verdict, carries it out, and deletes the intent. */
final class Conclusion {
    /** No manifest is sent later than this after the checks that allow it began. The grace period is far longer. */
    private static final long MAX_SENDING_DELAY_MILLIS = 30_000;

    private final BucketRegisters registers;
    private final Surroundings surroundings;
    private final Upload upload;
    private final long began;

    Conclusion(BucketRegisters registers, Surroundings surroundings, Upload upload) {
        this.registers = registers;
        this.surroundings = surroundings;
        this.upload = upload;
        this.began = surroundings.now();
    }

    Task<ObjectInfo> commit(Manifest manifest, Description description) {
        Bytes value = manifest.encode();
        return registers
                .reserve(upload.object(), Verdict.Commit.infoOf(upload.id(), value, description), value)
                .then(version -> propose(new Verdict.Commit(version, value)));
    }

    /** Fails with {@link Failure#NO_UPLOAD} if a commit came first. */
    Task<UploadId> abort() {
        return slot(new Verdict.Abort())
                .decide()
                .then(this::carryOut)
                .then(verdict ->
                        verdict instanceof Verdict.Abort ? Task.done(upload.id()) : Task.failed(Failure.NO_UPLOAD));
    }

    /**
     * Ends an upload whose nodes have gone silent, if that can be done yet.
     *
     * @param known the verdict, if an earlier attempt got that far
     * @param withdrawnLongAgo whether its manifest has been withdrawn for the whole grace period
     */
    Task<?> takeOver(@Nullable Verdict known, Consumer<Verdict> learn, boolean withdrawnLongAgo) {
        VerdictSlot slot = slot(upload.isMultipart() ? null : new Verdict.Abort());
        return (known == null ? slot.decide() : slot.recall(known)).then(decision -> {
            learn.accept(decision.verdict());
            if (!(decision.verdict() instanceof Verdict.Commit commit)) {
                return close();
            }
            return publishAgain(commit, decision.withdrawn()).then(published -> {
                if (published) {
                    return close();
                }
                if (!decision.withdrawn()) {
                    return registers.put(upload.work(Upload.WITHDRAWN), Upload.blank(""), Bytes.EMPTY);
                }
                return withdrawnLongAgo ? closeUnlessHeld(commit) : Task.done(Version.NONE);
            });
        });
    }

    private Task<ObjectInfo> propose(Verdict.Commit own) {
        VerdictSlot slot = slot(own);
        return (upload.isMultipart() ? slot.decide() : slot.decideAsOwner()).handle(outcome -> {
            if (outcome instanceof Outcome.Done<VerdictSlot.Decision> done) {
                return done.value().verdict().equals(own) ? publish(own).mayApply(true) : follow(done.value(), own);
            }
            Failure failure = ((Outcome.Failed<VerdictSlot.Decision>) outcome).failure();
            return (failure == Failure.NO_UPLOAD
                            ? endedByAnother(own, slot.hasProposed())
                            : Task.<ObjectInfo>failed(failure))
                    .mayApply(slot.hasProposed());
        });
    }

    private Task<ObjectInfo> publish(Verdict.Commit own) {
        return send(own).then(sent -> {
            // The object is in place, and the collector deletes an intent that is left over.
            if (upload.isMultipart()) {
                return close().handle(closed -> Task.done(own.info()));
            }
            close().startInBackground();
            return Task.done(own.info());
        });
    }

    /** A repeated completion finds the verdict of the first, and shares its success. */
    private Task<ObjectInfo> follow(VerdictSlot.Decision decision, Verdict.Commit own) {
        return decision.verdict() instanceof Verdict.Commit first
                        && first.info().etag().equals(own.info().etag())
                ? carryOut(decision).mayApply(true).map(verdict -> first.info())
                : carryOut(decision).handle(carried -> Task.failed(Failure.NO_UPLOAD));
    }

    /** If the proposal was sent, the other may have published it, and a later write hidden it since. */
    private Task<ObjectInfo> endedByAnother(Verdict.Commit own, boolean proposed) {
        return registers.head(upload.object()).then(found -> {
            ObjectInfo info = found.version().info();
            return info != null
                            && upload.made(found.version())
                            && info.etag().equals(own.info().etag())
                    ? Task.done(info)
                    : Task.failed(proposed ? Failure.NO_QUORUM : Failure.NO_UPLOAD);
        });
    }

    private Task<Verdict> carryOut(VerdictSlot.Decision decision) {
        Task<Boolean> published = decision.verdict() instanceof Verdict.Commit commit
                ? publishAgain(commit, decision.withdrawn())
                : Task.done(true);
        return published.then(
                done -> done ? close().map(closed -> decision.verdict()) : Task.failed(Failure.NO_QUORUM));
    }

    /**
     * Makes sure that a manifest of unknown age, or something above it, is settled. It gives false where the key is
     * absent and a purged tombstone may have covered the manifest: sending that would bring a deleted object back.
     */
    private Task<Boolean> publishAgain(Verdict.Commit commit, boolean withdrawn) {
        Tag tag = commit.version().tag();
        return registers.head(upload.object()).then(found -> {
            Version current = found.version();
            if (!tag.isAbove(current.tag())) {
                return Task.done(true);
            }
            if (withdrawn) {
                return Task.done(false);
            }
            UploadId displaced = current.upload();
            if (displaced != null) {
                Collector.remind(registers, surroundings, new Upload(upload.object(), displaced))
                        .startInBackground();
            }
            Task<Long> floor = current.isNone() ? registers.floor(upload.object()) : Task.done(0L);
            return floor.then(purged -> purged < tag.counter() ? send(commit).map(sent -> true) : Task.done(false));
        });
    }

    /** Nobody sends the manifest any more, so if no replica has it, it can never surface. */
    private Task<Version> closeUnlessHeld(Verdict.Commit commit) {
        return registers
                .census(upload.object())
                .then(highest -> commit.version().tag().isAbove(highest) ? close() : Task.done(Version.NONE));
    }

    private Task<Version> send(Verdict.Commit commit) {
        return surroundings.now() - began > MAX_SENDING_DELAY_MILLIS
                ? Task.failed(Failure.NO_QUORUM)
                : registers.send(upload.object(), commit.version(), commit.manifest());
    }

    private Task<Version> close() {
        return registers.delete(upload.intent());
    }

    private VerdictSlot slot(@Nullable Verdict proposal) {
        return new VerdictSlot(registers, surroundings, upload, proposal);
    }
}
