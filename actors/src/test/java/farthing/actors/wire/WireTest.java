package farthing.actors.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import farthing.protocols.data.Bytes;
import farthing.protocols.data.Key;
import farthing.protocols.data.StorageException;
import farthing.protocols.directory.Catalog;
import farthing.protocols.directory.ControlMessage;
import farthing.protocols.directory.Directory;
import farthing.protocols.directory.Instruction;
import farthing.protocols.directory.Permission;
import farthing.protocols.directory.Tenant;
import farthing.protocols.founding.Greeting;
import farthing.protocols.journal.JournalMessage;
import farthing.protocols.link.LinkMessage;
import farthing.protocols.meter.MeterMessage;
import farthing.protocols.node.Address;
import farthing.protocols.node.Member;
import farthing.protocols.node.Message;
import farthing.protocols.node.NodeId;
import farthing.protocols.oracle.ModelMessage;
import farthing.protocols.planner.Planner;
import farthing.protocols.policy.Policy;
import farthing.protocols.policy.Slo;
import farthing.protocols.policy.Workload;
import farthing.protocols.popularity.PopularityMessage;
import farthing.protocols.register.Answer;
import farthing.protocols.register.Command;
import farthing.protocols.register.Marks;
import farthing.protocols.register.ObjectInfo;
import farthing.protocols.register.Payload;
import farthing.protocols.register.Reply;
import farthing.protocols.register.Request;
import farthing.protocols.register.Tag;
import farthing.protocols.register.Version;
import farthing.protocols.ring.CacheMessage;
import farthing.protocols.topology.Site;
import farthing.protocols.topology.Topology;
import farthing.protocols.tuner.TunerMessage;
import farthing.protocols.view.GroupId;
import farthing.protocols.view.StoreId;
import farthing.protocols.view.View;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WireTest {
    private record Unregistered() implements Message {}

    @Test
    void everyRecordThatAMessageCanHoldIsRegistered() {
        Set<Class<?>> reachable = new HashSet<>();
        Stream.of(
                        Request.class,
                        Reply.class,
                        LinkMessage.class,
                        Greeting.class,
                        JournalMessage.class,
                        MeterMessage.class,
                        TunerMessage.class,
                        ModelMessage.class,
                        PopularityMessage.class,
                        CacheMessage.class,
                        ControlMessage.class)
                .forEach(message -> collect(message, reachable));

        assertThat(WireTypes.ALL).containsExactlyInAnyOrderElementsOf(reachable);
    }

    @Test
    void anUnregisteredClassDoesNotPass() {
        assertThatThrownBy(() -> Wire.encode(new Unregistered())).hasMessageContaining("not registered");
    }

    @Test
    void messagesComeBackEqualWhateverCollectionsTheyHold() {
        Topology topology = new Topology(List.of(new Site("a", 0.1, Map.of(), 0.2)), Map.of());
        Member member = new Member(new NodeId(-1), "a", new Address("127.0.0.1", 1));
        Catalog first = Catalog.founding(5, topology, List.of(member));
        Policy policy = new Policy(
                0, new Slo(1.5, null, null, null), new Workload(1, 0.5, 10, 10, Map.of()), null, Map.of(), null, null);
        Instruction create = new Instruction.PutBucket(
                "abc", policy, Planner.plan(topology, policy, Set.of("a"), "a"), "a", 1, true, Tenant.ROOT);
        Catalog catalog = first.amended(Directory.decide(first, 9, create).orElseThrow());
        Bytes value = Bytes.wrap(new byte[3 << 20]);
        Version version = new Version(
                new Tag(1, member.id(), 2, 3), ObjectInfo.of(value, "e", 4, Map.of("x-amz-meta-a", "é\0\uD83D\uDE00")));
        Answer.Row row = new Answer.Row(Key.of("k"), new Answer.Held(Version.NONE, Marks.UNKNOWN, false, null));
        GroupId group = new GroupId(1, 0);

        assertThat(List.of(
                        new ControlMessage.CatalogCopy(catalog),
                        new ControlMessage.Petition(9, create),
                        new ControlMessage.Petition(
                                11, new Instruction.PutTenant("t", Map.of("abc", Permission.READ), null, true)),
                        new Request(
                                1,
                                new StoreId(group, 1),
                                1,
                                null,
                                new Command.Store(Key.of("k"), version, Payload.of(value))),
                        new Reply(
                                1,
                                group,
                                new Answer.Page(new ArrayList<>(List.of(row, row)).subList(0, 1), true, 0, 1)),
                        new Reply(1, group, new Answer.Refused(new View.Gone())),
                        new Reply(1, group, new Answer.Failed(StorageException.Kind.FULL)),
                        new LinkMessage.Ping(-7, member, new LinkMessage.News(-1, null, 0))))
                .allSatisfy(message -> assertThat(Wire.decode(ByteBuffer.wrap(Wire.encode(message))))
                        .isEqualTo(message));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "text/plain",
                "Text/Plain",
                "0123456789abcdef0123456789abcdef",
                "0123456789ABCDEF0123456789abcdef",
                "0123456789abcdef0123456789abcdef-2",
                "0123456789abcdef0123456789abcdeg"
            })
    void anObjectsTextsComeBackAsTheyWere(String text) {
        Version version = new Version(Tag.ZERO, ObjectInfo.of(Bytes.EMPTY, text, 4, Map.of(text, text)));
        Message reply = new Reply(1, new GroupId(1, 0), new Answer.Held(version, Marks.UNKNOWN, false, null));

        assertThat(Wire.decode(ByteBuffer.wrap(Wire.encode(reply)))).isEqualTo(reply);
    }

    @Test
    void faultRulesNamePhases() {
        assertThat(Wire.messageNames())
                .contains("Query", "Store", "Prewrite", "Finalize", "Ack", "Ping", "Accept")
                .doesNotContain("Request", "Tag");
    }

    private static void collect(Type type, Set<Class<?>> found) {
        if (type instanceof ParameterizedType generic) {
            Stream.of(generic.getActualTypeArguments()).forEach(argument -> collect(argument, found));
        } else if (type instanceof Class<?> plain && plain.isSealed()) {
            Stream.of(plain.getPermittedSubclasses()).forEach(permitted -> collect(permitted, found));
        } else if (type instanceof Class<?> plain && plain.isRecord() && found.add(plain)) {
            Stream.of(plain.getRecordComponents())
                    .map(RecordComponent::getGenericType)
                    .forEach(part -> collect(part, found));
        }
    }
}
