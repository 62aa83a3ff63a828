package farthing.http.auth;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import farthing.actors.api.AdminService;
import farthing.http.wire.ErrorCode;
import farthing.http.wire.HttpException;
import farthing.protocols.directory.AccessKey;
import farthing.protocols.directory.Catalog;
import farthing.protocols.directory.Tenancy;
import java.security.SecureRandom;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Makes tenants' access keys, and finds whose a key is. */
public final class Keyring {
    private static final String ID_PREFIX = "FK";
    private static final int ID_RANDOM_CHARACTERS = 18;
    private static final String ID_ALPHABET = "ABCDEFGHIJKLMNOPQRSTUVWXYZ234567";

    /** Only letters and digits, so that a secret needs no quoting anywhere. */
    private static final String SECRET_ALPHABET = ID_ALPHABET + "abcdefghijklmnopqrstuvwxyz0189";

    private static final int SECRET_CHARACTERS = 40;
    private static final long PAUSE_BETWEEN_READS_MILLIS = 100;
    private static final SecureRandom RANDOM = new SecureRandom();

    record Entry(Credentials credentials, Principal principal) {}

    private final AdminService admin;
    private final Entry root;

    /** Completes when the last read that was planned, and the pause after it, are over. */
    private CompletionStage<?> rested = completedFuture(true);

    /** A read that has not begun, and so will show every key made before now. */
    private @Nullable CompletableFuture<Optional<Catalog>> nextRead;

    Keyring(AdminService admin, Credentials root) {
        this.admin = admin;
        this.root = new Entry(root, Principal.root(root.accessKey()));
    }

    public static AccessKey newKey(String tenant, long nowMillis) {
        return new AccessKey(
                ID_PREFIX + random(ID_ALPHABET, ID_RANDOM_CHARACTERS),
                random(SECRET_ALPHABET, SECRET_CHARACTERS),
                tenant,
                nowMillis);
    }

    /** Only a fresh catalog can say that a key does not exist, since it may have just been made at another site. */
    CompletionStage<Entry> find(String accessKey) {
        if (accessKey.equals(root.credentials().accessKey())) {
            return completedFuture(root);
        }
        Optional<Entry> known = admin.catalog().flatMap(catalog -> entryIn(catalog, accessKey));
        if (known.isPresent()) {
            return completedFuture(known.get());
        }
        if (!AccessKey.isWellFormed(accessKey)) {
            throw unknownKey();
        }
        return sharedRead()
                .thenApply(fresh -> fresh.orElseThrow(() -> new HttpException(
                        ErrorCode.SERVICE_UNAVAILABLE, "too few voters answered to tell whether the key exists")))
                .thenApply(catalog -> entryIn(catalog, accessKey).orElseThrow(Keyring::unknownKey));
    }

    /** However many bad keys arrive, the voters see one read at a time from here, with a pause after each. */
    private CompletionStage<Optional<Catalog>> sharedRead() {
        CompletableFuture<Optional<Catalog>> read = new CompletableFuture<>();
        CompletionStage<?> turn;
        synchronized (this) {
            if (nextRead != null) {
                return nextRead;
            }
            nextRead = read;
            turn = rested;
            rested = read.thenCompose(ended -> new CompletableFuture<Boolean>()
                    .completeOnTimeout(true, PAUSE_BETWEEN_READS_MILLIS, TimeUnit.MILLISECONDS));
        }
        turn.thenCompose(mine -> beginRead())
                .whenComplete((fresh, failure) -> read.complete(failure == null ? fresh : Optional.empty()));
        return read;
    }

    private CompletionStage<Optional<Catalog>> beginRead() {
        synchronized (this) {
            nextRead = null;
        }
        return admin.freshCatalog();
    }

    private static Optional<Entry> entryIn(Catalog catalog, String accessKey) {
        Tenancy tenancy = catalog.tenancy();
        return tenancy.holderOf(accessKey)
                .map(tenant -> new Entry(
                        new Credentials(
                                accessKey,
                                requireNonNull(tenancy.keys().get(accessKey)).secret()),
                        new Principal(tenant.name(), tenant.id(), accessKey, ChunkSignatures.unchecked())));
    }

    private static HttpException unknownKey() {
        return new HttpException(ErrorCode.INVALID_ACCESS_KEY, "the access key does not exist, or has been revoked");
    }

    private static String random(String alphabet, int length) {
        StringBuilder text = new StringBuilder();
        RANDOM.ints(length, 0, alphabet.length()).forEach(index -> text.append(alphabet.charAt(index)));
        return text.toString();
    }
}
