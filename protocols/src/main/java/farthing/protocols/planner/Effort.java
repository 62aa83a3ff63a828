package farthing.protocols.planner;

/** Bounds a search by counting its steps, so that where it stops does not depend on the machine. */
final class Effort {
    private long leftSteps;

    /** A step is about the work of considering one site for one round of one client site. */
    Effort(long steps) {
        leftSteps = steps;
    }

    void spend(long steps) {
        leftSteps -= steps;
    }

    long leftSteps() {
        return leftSteps;
    }

    boolean isSpent() {
        return leftSteps <= 0;
    }
}
