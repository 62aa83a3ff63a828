package farthing.protocols.founding;

import static org.assertj.core.api.Assertions.assertThat;

import farthing.protocols.directory.Catalog;
import farthing.protocols.node.Address;
import farthing.protocols.node.Member;
import farthing.protocols.node.NodeId;
import farthing.protocols.topology.Site;
import farthing.protocols.topology.Topology;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class FoundingTest {
    private static final Topology TOPOLOGY = new Topology(List.of(new Site("a", 0.1, Map.of(), 0.1)), Map.of());
    private static final List<Address> SEEDS = List.of(new Address("host", 1), new Address("host", 2));

    private final Founding first = seed(1, 0, null);
    private final Founding second = seed(2, 1, null);

    @Test
    void seedsFoundOnlyOnceAllHaveTheSameRecordOnDisk() {
        assertThat(waitsFor(first)).contains("host:2");
        exchange(first, second);
        Catalog record = accept(first);
        exchange(first, second);
        assertThat(waitsFor(first)).contains("accept");

        assertThat(accept(second)).isEqualTo(record);
        Founding restarted = seed(1, 0, record);
        exchange(restarted, second);

        assertThat(List.of(restarted.next(0), second.next(0))).containsOnly(new Founding.Step.Found(record));
    }

    @Test
    void aSeedWipedHalfWayIsFoundedWithAsANewNodeWhateverItsFormerSelfSaid() {
        exchange(first, second);
        Catalog stale = accept(first);
        accept(second);
        Founding wiped = seed(3, 1, null);
        exchange(first, wiped);
        first.receive(second.hello());

        Catalog record = accept(first);

        assertThat(record.cluster()).isNotEqualTo(stale.cluster());
        assertThat(record.nodes()).containsOnlyKeys(new NodeId(1), new NodeId(3));
        assertThat(waitsFor(first)).contains("accept");
    }

    @Test
    void aSeedThatHearsOfAClusterNeverFoundsAnother() {
        Founding alone = new Founding(member(1, 0), SEEDS.subList(0, 1), TOPOLOGY, null, 3_000);
        assertThat(waitsFor(alone)).contains("listening");

        alone.heardOfCluster(new Address("host", 9));

        assertThat(alone.next(60_000)).isInstanceOf(Founding.Step.Wait.class);
        assertThat(alone.contacts()).containsExactly(new Address("host", 9));
    }

    @Test
    void seedsThatWereToldDifferentThingsSayWhich() {
        Topology dearer = new Topology(List.of(new Site("a", 0.1, Map.of(), 0.2)), Map.of());
        exchange(first, new Founding(member(2, 1), SEEDS, dearer, null, 0));
        assertThat(waitsFor(first)).contains("another topology");

        exchange(first, new Founding(member(2, 1), SEEDS.subList(1, 2), TOPOLOGY, null, 0));
        assertThat(waitsFor(first)).contains("other seeds");
    }

    private static Founding seed(int id, int position, Catalog accepted) {
        return new Founding(member(id, position), SEEDS, TOPOLOGY, accepted, 0);
    }

    private static Member member(int id, int position) {
        return new Member(new NodeId(id), "a", SEEDS.get(position));
    }

    private static void exchange(Founding one, Founding other) {
        one.receive(other.hello());
        other.receive(one.hello());
    }

    private static Catalog accept(Founding seed) {
        Catalog record = ((Founding.Step.Accept) seed.next(0)).record();
        seed.accepted(record);
        return record;
    }

    private static String waitsFor(Founding seed) {
        return ((Founding.Step.Wait) seed.next(0)).reason();
    }
}
