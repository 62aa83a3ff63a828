package farthing.protocols.register;

import farthing.protocols.node.Message;
import farthing.protocols.view.StoreId;
import farthing.protocols.view.View;
import org.jspecify.annotations.Nullable;

/**
 * A command for one store of a group, valid in one epoch.
 *
 * @param id names the phase, uniquely over all boots of the sender
 * @param view the epoch's view; left out once the replica has answered in this epoch
 */
public record Request(
        long id, StoreId store, long epoch, @Nullable View view, Command command, Purpose purpose) implements Message {
    /** The id of a request that wants no reply. */
    public static final long NO_REPLY = 0;

    public Request(long id, StoreId store, long epoch, @Nullable View view, Command command) {
        this(id, store, epoch, view, command, Purpose.CLIENT);
    }

    @Override
    public String typeName() {
        return command.getClass().getSimpleName();
    }

    @Override
    public int payloadBytes() {
        if (command instanceof Command.Pin pin) {
            return Payload.sizeOf(pin.payload());
        } else if (command instanceof Command.Share share) {
            return Payload.sizeOf(share.payload());
        }
        return command instanceof Command.Prewrite prewrite
                ? Payload.sizeOf(prewrite.payload())
                : Payload.sizeOf(command instanceof Command.Store keep ? keep.payload() : null);
    }
}
