package farthing.protocols.journal;

/**
 * A node's durable place among the voters. Storing a generation seals the node against all earlier ones.
 *
 * @param open whether it holds all that earlier generations chose, and so may vote in this one
 */
public record Standing(Lineage lineage, boolean open) {}
