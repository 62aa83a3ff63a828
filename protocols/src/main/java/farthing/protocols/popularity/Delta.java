package farthing.protocols.popularity;

import farthing.protocols.data.Bytes;

/**
 * What takes a site's popular set from the epoch before to this one.
 *
 * @param turnover a compressed {@link Turnover}
 */
public record Delta(long epoch, Bytes turnover) {}
