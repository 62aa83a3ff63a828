package farthing.protocols.history;

import static org.assertj.core.api.Assertions.assertThat;

import farthing.protocols.history.Operation.Outcome;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

/** Compares the checker with a search of all permutations, which shares none of its reductions. */
class BruteForceAgreementTest {
    private static final int HISTORIES = Integer.getInteger("histories", 20_000);

    @Test
    void agreesOnArbitraryHistories() {
        assertAgreement(BruteForceAgreementTest::arbitrary);
    }

    @Test
    void agreesOnRealHistoriesWithAlteredGets() {
        assertAgreement(BruteForceAgreementTest::altered);
    }

    private static void assertAgreement(Function<SplittableRandom, List<Operation>> generator) {
        int linearizable = 0;
        for (int seed = 0; seed < HISTORIES; seed++) {
            List<Operation> history = generator.apply(new SplittableRandom(seed));
            boolean expected = new Permutations(history).canFinish(0, null);
            assertThat(LinearizabilityChecker.check(history))
                    .as("seed %d: %s", seed, history)
                    .isInstanceOf(expected ? Verdict.Linearizable.class : Verdict.Violation.class);
            linearizable += expected ? 1 : 0;
        }
        assertThat(linearizable).isBetween(HISTORIES / 10, HISTORIES * 9 / 10);
    }

    private static List<Operation> arbitrary(SplittableRandom random) {
        List<Operation> history = new ArrayList<>();
        int span = random.nextInt(2, 20);
        for (int count = random.nextInt(1, 13); count > 0; count--) {
            long start = random.nextInt(span);
            long end = start + random.nextInt(random.nextBoolean() ? 3 : span);
            String value = randomValue(2, random);
            Operation write =
                    value == null ? Operations.delete("k0", start, end) : Operations.put("k0", value, start, end);
            Operation operation = random.nextBoolean() ? write : Operations.get("k0", value, start, end);
            history.add(
                    random.nextBoolean()
                            ? operation
                            : Operations.withOutcome(
                                    operation, List.of(Outcome.values()).get(random.nextInt(3))));
        }
        return history;
    }

    private static List<Operation> altered(SplittableRandom random) {
        int values = random.nextInt(5);
        List<Operation> history = new RandomHistories(
                        random.nextInt(8, 25), 1, random.nextInt(1, 7), values, random.nextDouble(0.5))
                .generate(random);
        history.replaceAll(operation -> operation.isWrite() || random.nextInt(4) > 0
                ? operation
                : RandomHistories.returning(
                        operation, history.get(random.nextInt(history.size())).value()));
        return history;
    }

    private static String randomValue(int values, SplittableRandom random) {
        int choice = random.nextInt(values + 1);
        return choice == values ? null : "v" + choice;
    }

    private static final class Permutations {
        private record State(int placedBits, String value) {}

        private final List<Operation> history;
        private final Set<State> tried = new HashSet<>();

        Permutations(List<Operation> history) {
            this.history = history;
        }

        boolean canFinish(int placedBits, String value) {
            if (!tried.add(new State(placedBits, value))) {
                return false;
            }
            long firstEnd = Long.MAX_VALUE;
            for (int index = 0; index < history.size(); index++) {
                if ((placedBits & (1 << index)) == 0 && history.get(index).outcome() == Outcome.OK) {
                    firstEnd = Math.min(firstEnd, history.get(index).end());
                }
            }
            if (firstEnd == Long.MAX_VALUE) {
                return true;
            }
            for (int index = 0; index < history.size(); index++) {
                Operation next = history.get(index);
                boolean mayBeNext = (placedBits & (1 << index)) == 0 && next.start() <= firstEnd;
                boolean fits = next.isWrite()
                        ? next.outcome() != Outcome.FAILED
                        : next.outcome() == Outcome.OK && Objects.equals(next.value(), value);
                if (mayBeNext && fits && canFinish(placedBits | (1 << index), next.value())) {
                    return true;
                }
            }
            return false;
        }
    }
}
