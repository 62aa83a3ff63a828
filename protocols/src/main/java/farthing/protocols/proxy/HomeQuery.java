package farthing.protocols.proxy;

import farthing.protocols.register.Answer;
import farthing.protocols.register.Command;
import farthing.protocols.view.Placement;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;

/** Puts a question to the home replica of each of the view's placements, or to the next nearest where that fails. */
final class HomeQuery<A extends Answer> {
    /** One placement's answer. */
    record Heard<A>(Placement placement, int replica, A answer) {}

    private final Map<Integer, Heard<A>> heard = new TreeMap<>();

    private HomeQuery() {}

    /** The answers come in the order of the placements, so the last is from the one that takes writes. */
    static <A extends Answer> void ask(
            Operation<?> operation, Command command, Class<A> type, Consumer<List<Heard<A>>> then) {
        HomeQuery<A> query = new HomeQuery<>();
        List<Placement> placements = operation.view().placements();
        Relay[] relays = new Relay[placements.size()];
        for (int index = 0; index < relays.length; index++) {
            int side = index;
            Placement placement = placements.get(side);
            List<Integer> order = operation.preferences().fromHome(placement);
            relays[side] =
                    new Relay(operation, placement, order, order.get(0), 0, replica -> command, (replica, answer) -> {
                        if (!type.isInstance(answer)) {
                            return false;
                        }
                        relays[side].stop();
                        query.heard.put(side, new Heard<>(placement, replica, type.cast(answer)));
                        if (query.heard.size() == relays.length) {
                            operation.endPhase();
                            then.accept(List.copyOf(query.heard.values()));
                        }
                        return true;
                    });
            relays[side].start(1);
        }
    }
}
