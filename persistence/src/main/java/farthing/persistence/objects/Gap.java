package farthing.persistence.objects;

import farthing.protocols.data.Key;

/** The keys of a store, between two positions, whose records were lost to a damaged table. They read as corrupt. */
record Gap(Key after, Key before) {
    boolean contains(Key key) {
        return overlaps(key, key);
    }

    boolean overlaps(Key from, Key to) {
        return from.compareTo(before) < 0 && to.compareTo(after) > 0;
    }
}
