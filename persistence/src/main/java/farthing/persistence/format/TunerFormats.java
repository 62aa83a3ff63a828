package farthing.persistence.format;

import farthing.protocols.data.RecordReader;
import farthing.protocols.data.RecordWriter;
import farthing.protocols.directory.Tuned;
import farthing.protocols.directory.TuningStep;
import farthing.protocols.layout.Quorums;
import farthing.protocols.policy.Piloting;
import farthing.protocols.policy.TunerSettings;

/** The stored form of the tuner's settings, overrides and decisions. */
final class TunerFormats {
    private TunerFormats() {}

    static void writeSettings(RecordWriter out, TunerSettings settings) {
        out.text(settings.mode().name())
                .number(settings.topKeys())
                .number(settings.gainSteps())
                .decimal(settings.minGain())
                .number(settings.quarantineRounds())
                .number(settings.coolRounds());
    }

    static TunerSettings readSettings(RecordReader in) {
        return new TunerSettings(
                Piloting.Mode.valueOf(in.text()), in.integer(), in.integer(), in.decimal(), in.integer(), in.integer());
    }

    static void writeTuned(RecordWriter out, Tuned tuned) {
        out.number(tuned.revision())
                .with(tuned.overrides(), ViewFormats::writeOverrides)
                .list(tuned.steps(), TunerFormats::writeStep);
    }

    static Tuned readTuned(RecordReader in) {
        return new Tuned(in.number(), ViewFormats.readOverrides(in), in.list(TunerFormats::readStep));
    }

    private static void writeStep(RecordWriter out, TuningStep step) {
        out.number(step.atMillis())
                .text(step.action().name())
                .flag(step.afterShift())
                .number(step.keys().added())
                .number(step.keys().changed())
                .number(step.keys().removed())
                .number(step.tail().read())
                .number(step.tail().write())
                .decimal(step.share())
                .decimal(step.writeShare())
                .decimal(step.requestsPerSecond())
                .optional(step.gain(), RecordWriter::decimal)
                .flag(step.learned());
    }

    private static TuningStep readStep(RecordReader in) {
        return new TuningStep(
                in.number(),
                TuningStep.Action.valueOf(in.text()),
                in.flag(),
                new TuningStep.Changes(in.integer(), in.integer(), in.integer()),
                new Quorums(in.integer(), in.integer()),
                in.decimal(),
                in.decimal(),
                in.decimal(),
                in.optional(RecordReader::decimal),
                in.flag());
    }
}
