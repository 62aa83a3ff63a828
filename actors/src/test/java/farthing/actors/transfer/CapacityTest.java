package farthing.actors.transfer;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class CapacityTest {
    private final Capacity capacity = new Capacity();

    @Test
    void aBucketWhoseChunksHangLeavesTurnsForOthers() {
        List<CompletableFuture<Boolean>> hanging = new ArrayList<>();
        for (int chunk = 0; chunk < 100; chunk++) {
            capacity.<Boolean>inTurn(1, Duration.ofSeconds(1), () -> {
                hanging.add(new CompletableFuture<>());
                return hanging.get(hanging.size() - 1);
            });
        }
        int begun = hanging.size();

        assertThat(capacity.inTurn(2, Duration.ofSeconds(1), () -> CompletableFuture.completedFuture(true)))
                .isCompleted();

        hanging.get(0).complete(true);
        assertThat(hanging).hasSize(begun + 1).hasSizeLessThan(100);
    }
}
