package farthing.json;

import com.fasterxml.jackson.databind.node.ObjectNode;
import farthing.protocols.directory.OverrideRoom;
import farthing.protocols.policy.TunerSettings;
import org.jspecify.annotations.Nullable;

/** A policy's objective, and the tuner's part of it. */
final class TunerJson {
    private static final int MAX_ROUNDS = 1_000_000;
    private static final int MAX_GAIN_STEPS = 100;

    private TunerJson() {}

    /** Null for the cost objective. */
    static @Nullable TunerSettings read(Fields policy) {
        if (!policy.has("objective")
                || policy.oneOf("objective", "cost", "throughput").equals("cost")) {
            if (policy.has("tuner")) {
                throw policy.invalid("tuner", "needs \"objective\": \"throughput\"");
            }
            return null;
        }
        if (policy.has("autopilot")) {
            throw policy.invalid(
                    "autopilot", "plans for cost, so it does not run with objective throughput; see tuner");
        }
        TunerSettings usual = TunerSettings.DEFAULT;
        if (!policy.has("tuner")) {
            return usual;
        }
        Fields tuner = policy.object("tuner")
                .allowOnly("mode", "topKeys", "gainSteps", "minGain", "quarantineRounds", "coolRounds");
        return new TunerSettings(
                PilotingJson.readMode(tuner),
                tuner.has("topKeys") ? tuner.integer("topKeys", 1, OverrideRoom.BUCKET_SLOTS) : usual.topKeys(),
                tuner.has("gainSteps") ? tuner.integer("gainSteps", 1, MAX_GAIN_STEPS) : usual.gainSteps(),
                tuner.has("minGain") ? tuner.number("minGain", 0, 1) : usual.minGain(),
                tuner.has("quarantineRounds")
                        ? tuner.integer("quarantineRounds", 1, MAX_ROUNDS)
                        : usual.quarantineRounds(),
                tuner.has("coolRounds") ? tuner.integer("coolRounds", 1, MAX_ROUNDS) : usual.coolRounds());
    }

    static void write(ObjectNode policy, TunerSettings settings) {
        policy.put("objective", "throughput");
        if (!settings.equals(TunerSettings.DEFAULT)) {
            policy.putObject("tuner")
                    .put("mode", Json.name(settings.mode()))
                    .put("topKeys", settings.topKeys())
                    .put("gainSteps", settings.gainSteps())
                    .put("minGain", settings.minGain())
                    .put("quarantineRounds", settings.quarantineRounds())
                    .put("coolRounds", settings.coolRounds());
        }
    }
}
