package farthing.actors.wire;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.KryoException;
import com.esotericsoftware.kryo.Serializer;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import farthing.protocols.directory.ControlMessage;
import farthing.protocols.node.Message;
import farthing.protocols.register.Answer;
import farthing.protocols.register.Command;
import farthing.protocols.register.Reply;
import farthing.protocols.register.Request;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Turns messages into bytes and back, on any thread. Only registered classes pass, either way. */
public final class Wire {
    /** Kryo's own types take the ids below. */
    private static final int FIRST_ID = 16;

    private static final int START_BUFFER_BYTES = 4 << 10;
    private static final int KEPT_BUFFER_BYTES = 2 << 20;
    private static final List<Serializer<?>> SERIALIZERS =
            WireTypes.ALL.stream().<Serializer<?>>map(RecordSerializer::new).toList();
    private static final ThreadLocal<Wire> OWN = ThreadLocal.withInitial(Wire::new);

    private final Kryo kryo = new Kryo();
    private final Output out = new Output(START_BUFFER_BYTES, -1);

    private Wire() {
        kryo.setRegistrationRequired(true);
        kryo.setReferences(false);
        for (int index = 0; index < SERIALIZERS.size(); index++) {
            kryo.register(WireTypes.ALL.get(index), SERIALIZERS.get(index), FIRST_ID + index);
        }
    }

    public static byte[] encode(Message message) {
        Wire wire = OWN.get();
        wire.out.reset();
        wire.kryo.writeClassAndObject(wire.out, message);
        byte[] bytes = wire.out.toBytes();
        if (bytes.length > KEPT_BUFFER_BYTES) {
            wire.out.setBuffer(new byte[START_BUFFER_BYTES], -1);
        }
        return bytes;
    }

    /** Throws a RuntimeException if the bytes are not a message. */
    @SuppressWarnings("ByteBufferBackingArray") // The offset and position are both taken into account.
    public static Message decode(ByteBuffer bytes) {
        Input in = new Input(bytes.array(), bytes.arrayOffset() + bytes.position(), bytes.remaining());
        if (OWN.get().kryo.readClassAndObject(in) instanceof Message message) {
            return message;
        }
        throw new KryoException("the bytes hold something other than a message");
    }

    /** The names that a fault rule may give. Requests and replies go by the name of what they carry. */
    public static SortedSet<String> messageNames() {
        return WireTypes.ALL.stream()
                .filter(type -> type != Request.class && type != Reply.class && type != ControlMessage.Reconcile.class)
                .filter(type -> Stream.of(Message.class, Command.class, Answer.class)
                        .anyMatch(kind -> kind.isAssignableFrom(type)))
                .map(Class::getSimpleName)
                .collect(Collectors.toCollection(TreeSet::new));
    }
}
