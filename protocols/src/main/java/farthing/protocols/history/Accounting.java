package farthing.protocols.history;

/** How a search keeps count of the unknown writes that it has let take effect. */
enum Accounting {
    /** Prefers orders that use the fewest, whatever their values. An order it finds is real, but it may miss one. */
    BY_TOTAL,
    /** Lets each take effect again and again. If even this finds no order, none exists. */
    UNLIMITED,
    /** Keeps every trade-off between values, of which there can be very many. */
    EXACT
}
