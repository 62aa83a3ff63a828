package farthing.protocols.proxy;

import farthing.protocols.data.Bytes;
import farthing.protocols.register.Version;
import org.jspecify.annotations.Nullable;

/**
 * What a read found.
 *
 * @param version a tombstone if the key is absent
 * @param value null if the key is absent or only its version was asked for
 */
public record Found(Version version, @Nullable Bytes value) {
    public static final Found NOTHING = new Found(Version.NONE, null);
}
