package farthing.protocols.tuner;

import farthing.protocols.node.Message;

/** A round of the autonomic manager. */
public sealed interface TunerMessage extends Message {
    record SampleWanted(long bucket, long round) implements TunerMessage {}

    record Sampled(long bucket, long round, Sample sample) implements TunerMessage {}
}
