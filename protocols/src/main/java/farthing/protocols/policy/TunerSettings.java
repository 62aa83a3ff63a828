package farthing.protocols.policy;

/**
 * What the owner of a bucket with the throughput objective tells its tuner.
 *
 * @param topKeys the most keys that one step gives overrides: Q-OPT's k
 * @param gainSteps the steps over which the gain is averaged: its γ
 * @param minGain the mean gain below which the head counts as tuned: its θ
 * @param quarantineRounds rounds that are not judged after a change
 * @param coolRounds rounds without a request, after which a key loses its override
 */
public record TunerSettings(
        Piloting.Mode mode, int topKeys, int gainSteps, double minGain, int quarantineRounds, int coolRounds) {
    public static final TunerSettings DEFAULT = new TunerSettings(Piloting.Mode.ON, 128, 3, 0.01, 1, 10);
}
