package farthing.cli;

/** Ends a command with one line on standard error and the given exit code. */
final class CommandException extends RuntimeException {
    /** Bad usage, bad input, and every failure without a code of its own. */
    static final int FAILURE = 1;

    /** No layout meets the policy. */
    static final int NO_LAYOUT = 2;

    private static final long serialVersionUID = 1;

    private final int exitCode;

    CommandException(String message) {
        this(FAILURE, message);
    }

    CommandException(int exitCode, String message) {
        super(message);
        this.exitCode = exitCode;
    }

    int exitCode() {
        return exitCode;
    }
}
