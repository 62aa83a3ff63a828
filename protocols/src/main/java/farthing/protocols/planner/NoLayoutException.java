package farthing.protocols.planner;

import farthing.protocols.data.InvalidInputException;

/** The policy is well formed, but no layout meets it. The message names the target that fails. */
public final class NoLayoutException extends InvalidInputException {
    private static final long serialVersionUID = 1;

    public NoLayoutException(String reason) {
        super("no layout meets the policy: " + reason);
    }
}
