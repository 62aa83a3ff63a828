package farthing.protocols.data;

import org.jspecify.annotations.Nullable;

/** A disk could not do what was asked. A failed read is never taken to mean that a record is absent. */
public final class StorageException extends RuntimeException {
    private static final long serialVersionUID = 1;

    /** What went wrong, as far as a caller can act on it. */
    public enum Kind {
        CORRUPT,
        FULL,
        FAILED
    }

    private final Kind kind;

    public StorageException(Kind kind, String message, @Nullable Throwable cause) {
        super(message, cause);
        this.kind = kind;
    }

    public static StorageException corrupt(String message) {
        return new StorageException(Kind.CORRUPT, message, null);
    }

    public static StorageException failed(String message) {
        return new StorageException(Kind.FAILED, message, null);
    }

    public Kind kind() {
        return kind;
    }
}
