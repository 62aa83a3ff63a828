package farthing.bench;

import farthing.protocols.history.Operation.Kind;

/** One request to make, for one of the run's numbered keys. */
record Call(Kind kind, int key) {}
