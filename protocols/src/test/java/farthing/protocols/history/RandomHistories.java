package farthing.protocols.history;

import farthing.protocols.history.Operation.Kind;
import farthing.protocols.history.Operation.Outcome;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/**
 * Makes linearizable histories by running clients against real registers.
 *
 * @param values how many different values puts choose from, or 0 for a new one each time
 * @param unknownShare the share of writes that time out; these take effect in time, late or never
 */
record RandomHistories(int operations, int keys, int clients, int values, double unknownShare) {
    private record Effect(long time, Operation operation) {}

    List<Operation> generate(SplittableRandom random) {
        long[] clocks = new long[clients];
        List<Effect> effects = new ArrayList<>();
        for (int index = 0; index < operations; index++) {
            long start = clocks[index % clients] + random.nextInt(3);
            long end = start + random.nextInt(random.nextInt(10) == 0 ? 200 : 30);
            clocks[index % clients] = end;
            Operation operation = randomOperation(index, start, end, random);
            long time = random.nextLong(start, end + 1);
            if (operation.isWrite() && random.nextDouble() < unknownShare) {
                operation = Operations.withOutcome(operation, Outcome.UNKNOWN);
                time = new long[] {time, end + random.nextInt(500), Long.MAX_VALUE}[random.nextInt(3)];
            }
            effects.add(new Effect(time, operation));
        }
        effects.sort(Comparator.comparingLong(Effect::time));
        Map<String, String> registers = new HashMap<>();
        List<Operation> history = new ArrayList<>();
        for (Effect effect : effects) {
            Operation operation = effect.operation();
            if (operation.isWrite()) {
                registers.put(operation.key(), operation.value());
            }
            history.add(operation.isWrite() ? operation : returning(operation, registers.get(operation.key())));
        }
        return history;
    }

    static Operation returning(Operation get, String value) {
        return new Operation(Kind.GET, get.key(), value, get.start(), get.end(), get.outcome(), get.client());
    }

    private Operation randomOperation(int index, long start, long end, SplittableRandom random) {
        String key = "k" + random.nextInt(keys);
        return switch (random.nextInt(6)) {
            case 0 -> Operations.delete(key, start, end);
            case 1, 2 -> Operations.put(key, "v" + (values == 0 ? index : random.nextInt(values)), start, end);
            default -> Operations.get(key, null, start, end);
        };
    }
}
