package farthing.protocols.directory;

import farthing.protocols.node.Message;
import farthing.protocols.node.NodeId;
import farthing.protocols.view.GroupId;
import farthing.protocols.view.View;

/** What nodes tell each other about the catalog and about views. */
public sealed interface ControlMessage extends Message {
    /** For the directory. The ruling comes back as a receipt in the catalog. */
    record Petition(long request, Instruction instruction) implements ControlMessage {}

    /** From the directory to every node. */
    record Amended(Amendment amendment) implements ControlMessage {}

    /** From a node whose catalog has this version, to one that has a later. */
    record CatalogWanted(long version) implements ControlMessage {}

    record CatalogCopy(Catalog catalog) implements ControlMessage {}

    /** From a group's steward to its manager, through cluster sharding: what the catalog says of the group. */
    record Reconcile(GroupId id, Group group, NodeId steward) implements ControlMessage {}

    /** Tells a steward that its word has reached a manager. */
    record Awake(GroupId id) implements ControlMessage {}

    /** From a manager to every node, once the view is persisted. */
    record Announcement(GroupId group, View view) implements ControlMessage {}
}
