package farthing.actors.link;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import farthing.actors.TestNodes;
import farthing.actors.wire.Wire;
import farthing.protocols.data.Bytes;
import farthing.protocols.directory.ControlMessage;
import farthing.protocols.link.FaultRule;
import farthing.protocols.link.Frame;
import farthing.protocols.node.Message;
import farthing.protocols.node.NodeId;
import farthing.protocols.register.Answer;
import farthing.protocols.register.Payload;
import farthing.protocols.register.Reply;
import farthing.protocols.view.GroupId;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.pekko.actor.testkit.typed.javadsl.TestProbe;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class LinkTest {
    private final TestNodes cluster = new TestNodes();
    private final TestNodes.Parts sender = cluster.nodes.get(0);
    private final TestNodes.Parts receiver = cluster.nodes.get(1);
    private final TestProbe<Message> arrived = cluster.kit.createTestProbe();

    @BeforeEach
    void start() {
        receiver.link()
                .subscribe(ControlMessage.class, delivery -> arrived.ref().tell(delivery.open()));
        cluster.found();
    }

    @AfterEach
    void stop() {
        cluster.close();
    }

    @Test
    void rulesDropAndDuplicateByMessageType() {
        cluster.weather.setRules(
                List.of(
                        new FaultRule("a", "b", 1, 0, 0, "CatalogCopy"),
                        new FaultRule("*", "*", 0, 1, 0, "CatalogWanted")),
                TestNodes.TOPOLOGY);

        sender.link().send(receiver.id(), new ControlMessage.CatalogCopy(cluster.catalog()));
        sender.link().send(receiver.id(), wanted(1));

        assertThat(arrived.receiveSeveralMessages(2, TestNodes.PATIENCE)).containsExactly(wanted(1), wanted(1));
    }

    @Test
    void aFrameForAnotherClusterOrAnEarlierNodeIsIgnored() {
        receiver.link().receive(frame(2, receiver.id(), wanted(1)));
        receiver.link().receive(frame(1, new NodeId(99), wanted(2)));
        receiver.link().receive(frame(Frame.ANYONE, receiver.id(), wanted(3)));
        receiver.link().receive(frame(1, receiver.id(), wanted(4)));

        assertThat(arrived.receiveMessage(TestNodes.PATIENCE)).isEqualTo(wanted(4));
    }

    @Test
    void valuesForAStalledLocalActorAreBoundedByTheirSize() {
        List<Delivery<Reply>> unopened = new ArrayList<>();
        sender.link().subscribe(Reply.class, unopened::add);
        Reply megabyte = new Reply(1, new GroupId(1, 0), new Answer.Fetched(Payload.of(Bytes.wrap(new byte[1 << 20]))));

        IntStream.range(0, 1_000).forEach(index -> sender.link().send(sender.id(), megabyte));

        assertThat(unopened).hasSizeBetween(1, 64);
    }

    @Test
    void rulesNamingWhatDoesNotExistAreRefused() {
        assertThatThrownBy(() ->
                        cluster.weather.setRules(List.of(new FaultRule("x", "*", 1, 0, 0, null)), TestNodes.TOPOLOGY))
                .hasMessageContaining("unknown site 'x'");
        assertThatThrownBy(() ->
                        cluster.weather.setRules(List.of(new FaultRule("*", "*", 1, 0, 0, "Nope")), TestNodes.TOPOLOGY))
                .hasMessageContaining("unknown message type 'Nope'");
        assertThat(cluster.weather.rules()).isEmpty();
    }

    private byte[] frame(long clusterId, NodeId to, Message message) {
        Frame.Piece whole = new Frame.Piece(ByteBuffer.wrap(Wire.encode(message)), true, true);
        return new Frame(clusterId, sender.id(), to, 1, 0, false, List.of(whole)).encode();
    }

    private static Message wanted(long version) {
        return new ControlMessage.CatalogWanted(version);
    }
}
