package farthing.protocols.planner;

/** What a protocol's rounds cost on a design. */
interface Pricing {
    /** The part of the monthly cost that no route changes. */
    double fixedUsd(Design design);

    void fill(ClientRounds rounds, Design design, Shape shape);
}
