package farthing.protocols.proxy;

import farthing.protocols.data.Key;
import farthing.protocols.register.Answer;
import farthing.protocols.register.Replicas;
import farthing.protocols.register.Version;
import farthing.protocols.view.Placement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The highest version of a key that replies have shown, and what is known of it in each placement. */
final class Findings {
    private final Key key;
    private final List<Placement> placements;
    private List<Holding> holdings;
    private Version version = Version.NONE;
    private Replicas answeredInTarget = Replicas.NONE;

    Findings(Key key, List<Placement> placements) {
        this.key = key;
        this.placements = placements;
        this.holdings = blank();
    }

    static Findings of(Key key, Survey<Answer.Held> survey) {
        Findings findings = new Findings(key, survey.placements());
        for (int side = 0; side < findings.placements.size(); side++) {
            for (Map.Entry<Integer, Answer.Held> answer : survey.answers(side).entrySet()) {
                findings.note(side, answer.getKey(), answer.getValue());
            }
        }
        return findings;
    }

    void note(int side, int replica, Answer.Held held) {
        if (side == placements.size() - 1) {
            answeredInTarget = answeredInTarget.with(replica);
        }
        if (held.version().tag().isAbove(version.tag())) {
            holdings = version.isNone() ? holdings : blank();
            version = held.version();
        }
        if (!version.isNone() && held.version().tag().equals(version.tag())) {
            holdings.get(side).note(replica, held);
        }
    }

    Key key() {
        return key;
    }

    Version version() {
        return version;
    }

    Replicas answeredInTarget() {
        return answeredInTarget;
    }

    Holding holding(int side) {
        return holdings.get(side);
    }

    /** The placement that takes writes. */
    Holding target() {
        return holdings.get(holdings.size() - 1);
    }

    /** The side to take payloads from: one that has sent enough, or else the newest that has the version. */
    int sourceSide() {
        for (int side = 0; side < holdings.size(); side++) {
            if (holdings.get(side).payloadsLacking() == 0) {
                return side;
            }
        }
        return target().holders.isEmpty() ? 0 : holdings.size() - 1;
    }

    boolean isSettledInTarget() {
        return version.isNone() || target().isSettled();
    }

    /**
     * Whether every later read will see this version or a higher one. A write quorum of the old layout is enough: it
     * took the version before it was fenced, so it meets both the sweep's listing and every query of the move.
     */
    boolean isSettled() {
        return isSettledInTarget() || holdings.get(0).isSettled();
    }

    private List<Holding> blank() {
        List<Holding> fresh = new ArrayList<>(placements.size());
        placements.forEach(placement -> fresh.add(new Holding(placement, key)));
        return fresh;
    }
}
