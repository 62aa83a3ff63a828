package farthing.protocols.register;

import farthing.protocols.node.Message;
import farthing.protocols.view.GroupId;

/** The answer to the {@link Request} with this id. */
public record Reply(long id, GroupId group, Answer answer, Purpose purpose) implements Message {
    public Reply(long id, GroupId group, Answer answer) {
        this(id, group, answer, Purpose.CLIENT);
    }

    @Override
    public String typeName() {
        return answer.getClass().getSimpleName();
    }

    @Override
    public int payloadBytes() {
        if (answer instanceof Answer.Copy copy) {
            return Payload.sizeOf(copy.payload());
        }
        return answer instanceof Answer.Held held
                ? Payload.sizeOf(held.payload())
                : Payload.sizeOf(answer instanceof Answer.Fetched fetched ? fetched.payload() : null);
    }
}
