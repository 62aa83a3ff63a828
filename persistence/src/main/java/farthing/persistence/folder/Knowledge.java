package farthing.persistence.folder;

import farthing.protocols.directory.Catalog;
import farthing.protocols.journal.Voters;

/**
 * What a node remembers of its cluster, so that it can serve without asking anyone.
 *
 * @param founded false while the catalog is only a founding record that this seed has accepted
 */
public record Knowledge(boolean founded, Catalog catalog, Voters voters) {}
