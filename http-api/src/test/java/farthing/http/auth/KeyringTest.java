package farthing.http.auth;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import farthing.http.FakeAdmin;
import farthing.protocols.directory.AccessKey;
import farthing.protocols.directory.Instruction;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class KeyringTest {
    private final FakeAdmin admin = new FakeAdmin();
    private final Keyring keyring = new Keyring(admin, new Credentials("root", "secret"));

    @Test
    void aKeyThatThisNodeHasNotHeardOfIsFoundInAFreshCatalog() {
        AccessKey key = Keyring.newKey("alice", 0);
        admin.decide(new Instruction.PutTenant("alice", Map.of(), null, true));
        admin.beforeRead = () -> admin.decide(new Instruction.AddKey(key));

        assertThat(keyring.find(key.id())
                        .toCompletableFuture()
                        .join()
                        .principal()
                        .name())
                .isEqualTo("alice");
    }

    @Test
    void badKeysThatArriveDuringAReadShareTheNext() {
        AtomicInteger reads = new AtomicInteger();
        List<CompletableFuture<?>> lookups = new CopyOnWriteArrayList<>();
        Runnable lookUp =
                () -> lookups.add(keyring.find(Keyring.newKey("x", 0).id()).toCompletableFuture());
        admin.beforeRead = () -> {
            if (reads.incrementAndGet() == 1) {
                IntStream.range(0, 200).forEach(index -> lookUp.run());
            }
        };

        lookUp.run();

        assertThat(lookups)
                .hasSize(201)
                .allSatisfy(lookup -> assertThatThrownBy(lookup::join).hasMessageContaining("does not exist"));
        assertThat(reads).hasValue(2);
    }

    @Test
    void withoutVotersAnUnknownKeyIsNeitherTakenNorCalledInvalid() {
        admin.votersAnswer = false;

        assertThatThrownBy(keyring.find(Keyring.newKey("x", 0).id()).toCompletableFuture()::join)
                .hasMessageContaining("too few voters");
    }
}
