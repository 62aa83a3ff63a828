package farthing.actors.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import farthing.protocols.data.Bytes;
import farthing.protocols.data.Key;
import farthing.protocols.link.Channel;
import farthing.protocols.link.Charge;
import farthing.protocols.link.Envelope;
import farthing.protocols.link.Frame;
import farthing.protocols.node.Message;
import farthing.protocols.node.NodeId;
import farthing.protocols.planner.MessageBytes;
import farthing.protocols.register.Answer;
import farthing.protocols.register.Command;
import farthing.protocols.register.Marks;
import farthing.protocols.register.ObjectInfo;
import farthing.protocols.register.Payload;
import farthing.protocols.register.Replicas;
import farthing.protocols.register.Reply;
import farthing.protocols.register.Request;
import farthing.protocols.register.Tag;
import farthing.protocols.register.Version;
import farthing.protocols.view.GroupId;
import farthing.protocols.view.StoreId;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Holds the cost model's sizes to what the meter is told when a typical message travels alone. */
class MessageBytesTest {
    private static final NodeId SENDER = new NodeId(0x5eed_5eed_5eed_5eedL);
    private static final NodeId RECIPIENT = new NodeId(0x7a11_7a11_7a11_7a11L);
    private static final long REQUEST_ID = (1L << 42) + 20_000;
    private static final GroupId GROUP = new GroupId(3, 5);
    private static final Key KEY = Key.of("photos/2026/img-04711.jpg");
    private static final Bytes VALUE = Bytes.wrap(new byte[3_000]);
    private static final Tag TAG = new Tag(7, SENDER, 1, 5_000);
    private static final Version VERSION = new Version(
            TAG,
            ObjectInfo.of(
                    VALUE, "0123456789abcdef".repeat(2), 1_800_000_000_000L, Map.of("content-type", "image/jpeg")));
    private static final Marks MARKS = new Marks(Replicas.firstOf(5), Replicas.NONE);

    static Stream<Arguments> typicalMessages() {
        Payload payload = Payload.of(VALUE);
        return Stream.of(
                arguments(MessageBytes.QUERY_REQUEST, request(new Command.Query(KEY, true, Tag.ZERO))),
                arguments(MessageBytes.QUERY_REPLY, reply(new Answer.Held(VERSION, MARKS, true, null))),
                arguments(MessageBytes.SOURCE_REPLY, reply(new Answer.Held(VERSION, MARKS, true, payload))),
                arguments(MessageBytes.COUNTER_REQUEST, request(new Command.QueryCounter(KEY))),
                arguments(MessageBytes.COUNTER_REPLY, reply(new Answer.Counter(7, true, null))),
                arguments(MessageBytes.WRITE_REQUEST, request(new Command.Store(KEY, VERSION, payload))),
                arguments(MessageBytes.WRITE_REQUEST, request(new Command.Prewrite(KEY, VERSION, payload))),
                arguments(MessageBytes.WRITE_REPLY, reply(new Answer.Ack())),
                arguments(MessageBytes.FINALIZE_REQUEST, request(new Command.Finalize(KEY, VERSION))),
                arguments(MessageBytes.FINALIZE_REPLY, reply(new Answer.Ack())),
                arguments(
                        MessageBytes.SETTLE_REQUEST,
                        new Request(
                                Request.NO_REPLY,
                                new StoreId(GROUP, 1),
                                1,
                                null,
                                new Command.Settle(KEY, TAG, MARKS))));
    }

    @ParameterizedTest(name = "{index}")
    @MethodSource("typicalMessages")
    void theModelKnowsWhatAMessageTakes(int modelled, Message message) {
        Map<Charge, Long> metered = new HashMap<>();
        Channel channel = new Channel(
                1, SENDER, 1, RECIPIENT, Envelope.PLAIN, (charge, bytes) -> metered.merge(charge, bytes, Long::sum));
        // A link that has been in use has longer sequence numbers.
        for (int frame = 0; frame < 200; frame++) {
            channel.offer(new byte[1], Charge.CLUSTER, false, 0);
            channel.flush(bytes -> {});
        }
        channel.receive(new Frame(1, RECIPIENT, SENDER, (1L << 40) + 200, 0, false, List.of()), bytes -> {});

        channel.offer(Wire.encode(message), Charge.of(message), false, 0);
        channel.flush(bytes -> {});

        assertThat(metered.get(Charge.of(message)) - message.payloadBytes())
                .as(message.typeName())
                .isCloseTo((long) modelled, within(2L));
    }

    private static Request request(Command command) {
        return new Request(REQUEST_ID, new StoreId(GROUP, 1), 1, null, command);
    }

    private static Reply reply(Answer answer) {
        return new Reply(REQUEST_ID, GROUP, answer);
    }
}
