package farthing.protocols.simulation;

import farthing.protocols.data.Key;
import farthing.protocols.layout.Layout;
import farthing.protocols.layout.Routing;
import farthing.protocols.node.NodeId;
import farthing.protocols.placement.GroupManager;
import farthing.protocols.placement.GroupState;
import farthing.protocols.placement.Step;
import farthing.protocols.placement.Target;
import farthing.protocols.register.Answer;
import farthing.protocols.register.Command;
import farthing.protocols.register.Request;
import farthing.protocols.replica.Replica;
import farthing.protocols.view.GroupId;
import farthing.protocols.view.Placement;
import farthing.protocols.view.View;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * Ten nodes in a row, named a to j, with one group. Messages move only when a test says so. Unless it is told
 * otherwise, a proxy asks its closest neighbours in the alphabet first.
 */
public final class Script {
    public static final GroupId GROUP = new GroupId(1, 0);
    public static final String EVERYONE = "abcdefghij";
    public static final Duration GRACE = Duration.ofSeconds(60);

    /** A request that a proxy has sent, and the answer if it has had one. */
    public record Exchange(char from, char to, Request request, Answer answer) {
        public Command command() {
            return request.command();
        }

        public boolean carriesPayload() {
            return command() instanceof Command.Prewrite
                    || (command() instanceof Command.Store store && store.payload() != null)
                    || (answer instanceof Answer.Held held && held.payload() != null)
                    || (answer instanceof Answer.Fetched fetched && fetched.payload() != null);
        }
    }

    final List<Exchange> delivered = new ArrayList<>();
    long now;

    private final List<ScriptedNode> nodes = new ArrayList<>();
    private View view;

    public Script(Placement first) {
        view = new View.Stable(1, first);
        EVERYONE.chars().forEach(name -> nodes.add(new ScriptedNode(this, (char) name, view)));
    }

    public static Placement abd(String sites, int read, int write) {
        return placed(new Layout.Abd(names(sites), read, write));
    }

    public static Placement cas(String sites, int k, int query, int prewrite, int finalizing, int fetch) {
        return placed(new Layout.Cas(names(sites), k, query, prewrite, finalizing, fetch));
    }

    public static Placement eventual(String sites, int copies) {
        return placed(new Layout.Eventual(names(sites), copies, 0));
    }

    public static List<String> names(String sites) {
        return sites.chars().mapToObj(Character::toString).toList();
    }

    public ScriptedNode at(char name) {
        return nodes.get(name - 'a');
    }

    /** Decides a move as a manager would, and tells the proxies named. */
    public View.Moving beginMove(Placement to, String proxies) {
        Target target = new Target(2, to.layout(), to.nodes(), to.overrides(), false, 0);
        GroupState state = new GroupState(0, null, 1, view, GroupState.Progress.NONE);
        Step step = new GroupManager(id('a'), ScriptedNode.ALL_UP, state, target, now).next(now);
        decide(((Step.Persist) step).state().view(), proxies);
        return (View.Moving) view;
    }

    /** Sweeps every page from one node, decides the new layout, and tells the proxies named. */
    public void finishMove(char sweeper, String proxies) {
        View.Moving moving = (View.Moving) view;
        Key after = Key.EMPTY;
        while (after != null) {
            after = at(sweeper).sweep(moving, after).resumeAfter();
        }
        decide(new View.Stable(moving.epoch() + 1, moving.to()), proxies);
    }

    public void decide(View next, String proxies) {
        view = next;
        proxies.chars().forEach(name -> at((char) name).proxy.learn(GROUP, next));
    }

    /** Announces the newest view to these replicas. */
    public void tellReplicas(String names) {
        names.chars().forEach(name -> at((char) name).replica.learn(GROUP, view));
    }

    public void route(Routing routing) {
        nodes.forEach(node -> node.proxy.route(GROUP.bucket(), routing));
    }

    /** Lets time pass with every message delivered and all background work running. */
    public void idle(Duration time) {
        long end = now + time.toMillis();
        while (now < end) {
            now += Replica.TICK.toMillis();
            nodes.forEach(ScriptedNode::workInBackground);
        }
    }

    /** What was delivered while the action ran. */
    public List<Exchange> during(Runnable action) {
        int before = delivered.size();
        action.run();
        return List.copyOf(delivered.subList(before, delivered.size()));
    }

    static NodeId id(char name) {
        return new NodeId(name);
    }

    private static Placement placed(Layout layout) {
        return new Placement(
                1,
                layout,
                layout.sites().stream().map(site -> id(site.charAt(0))).toList(),
                Map.of());
    }
}
