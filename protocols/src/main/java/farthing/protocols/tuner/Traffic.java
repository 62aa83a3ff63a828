package farthing.protocols.tuner;

/** Counts of requests. They are fractions once they have been scaled up from a sample, or have faded. */
public record Traffic(double requests, double writes, double bytes) {
    static final Traffic NONE = new Traffic(0, 0, 0);

    static Traffic ofRequest(boolean write, long bytes) {
        return new Traffic(1, write ? 1 : 0, (double) bytes);
    }

    Traffic plus(Traffic other) {
        return new Traffic(requests + other.requests, writes + other.writes, bytes + other.bytes);
    }

    Traffic minus(Traffic other) {
        return new Traffic(requests - other.requests, writes - other.writes, bytes - other.bytes);
    }

    Traffic times(double factor) {
        return new Traffic(requests * factor, writes * factor, bytes * factor);
    }

    double writeShare() {
        return requests == 0 ? 0 : writes / requests;
    }

    double meanBytes() {
        return requests == 0 ? 0 : bytes / requests;
    }
}
