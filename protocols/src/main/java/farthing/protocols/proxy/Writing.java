package farthing.protocols.proxy;

import farthing.protocols.data.Key;
import farthing.protocols.register.ObjectInfo;
import farthing.protocols.register.Version;
import farthing.protocols.view.GroupId;
import farthing.protocols.view.Placement;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A PUT or a DELETE. Its two halves, choosing a version and sending it, can also be done apart. */
abstract class Writing extends Operation<Version> {
    final Key key;

    /** Null for a delete. */
    final @Nullable ObjectInfo info;

    @Nullable
    Version version;

    boolean choosingOnly;

    Writing(ProxyContext context, GroupId group, Key key, @Nullable ObjectInfo info) {
        super(context, group);
        this.key = key;
        this.info = info;
    }

    final Writing choosingOnly() {
        choosingOnly = true;
        return this;
    }

    final Writing keeping(Version chosen) {
        version = chosen;
        return this;
    }

    @Override
    final boolean mayApply() {
        return version != null;
    }

    @Override
    final boolean isUpkeep() {
        return key.isBookkeeping() || (key.isInternal() && info == null);
    }

    final Placement target() {
        List<Placement> placements = view().placements();
        return placements.get(placements.size() - 1);
    }
}
