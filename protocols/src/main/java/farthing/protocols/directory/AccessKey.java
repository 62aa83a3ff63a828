package farthing.protocols.directory;

/** One of a tenant's keys. The secret is kept as it is, since checking a signature needs it. */
public record AccessKey(String id, String secret, String tenant, long createdMillis) {
    /** Without the secret, because messages and events that hold a key can reach a log. */
    @Override
    public String toString() {
        return "AccessKey[" + id + " of " + tenant + "]";
    }

    public static boolean isWellFormed(String id) {
        return id.matches("FK[A-Z2-7]{18}");
    }
}
