package farthing.protocols.proxy;

import farthing.protocols.layout.Layout;
import farthing.protocols.register.Answer;
import farthing.protocols.register.Hold;
import farthing.protocols.register.Payload;
import farthing.protocols.register.Replicas;
import farthing.protocols.register.Version;
import farthing.protocols.view.Placement;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The highest version of an eventual key that a survey found, and how each replica has it. */
final class Inventory {
    final Version version;
    final List<Placement> placements;

    private final List<Map<Integer, Answer.Copy>> sides = new ArrayList<>();

    Inventory(Survey<Answer.Copy> survey) {
        placements = survey.placements();
        for (int side = 0; side < placements.size(); side++) {
            sides.add(survey.answers(side));
        }
        // The damaged only copy of an unfinished write must not displace the value before it.
        version = survey.allAnswers()
                .filter(copy ->
                        copy.hold() != Hold.DAMAGED || !copy.marks().holders().isEmpty())
                .map(Answer.Copy::version)
                .max(Comparator.comparing(Version::tag))
                .orElse(Version.NONE);
    }

    int targetSide() {
        return sides.size() - 1;
    }

    Placement target() {
        return placements.get(targetSide());
    }

    Replicas reached(int side) {
        return Replicas.of(sides.get(side).keySet());
    }

    /** The replicas that have the version in one of these ways. */
    Replicas having(int side, Hold... holds) {
        return where(
                side,
                copy -> copy.version().tag().equals(version.tag())
                        && List.of(holds).contains(copy.hold()));
    }

    /** The target's replicas that go on repairing the version until they are told to stop. */
    Replicas restless() {
        return where(
                targetSide(),
                copy -> copy.version().tag().equals(version.tag())
                        && !copy.marks().isComplete());
    }

    Replicas withRoom() {
        return where(targetSide(), Answer.Copy::hasRoom);
    }

    /** The target's replicas whose own node has the version in the store that is being left. */
    Replicas inheriting(Hold... holds) {
        return heirs(holds, Placement::nodes);
    }

    /** The target's replicas whose site has it there, on any node. */
    Replicas succeeding(Hold... holds) {
        return heirs(holds, placement -> placement.layout().sites());
    }

    /** Whether every replica that can still answer has done so, so that what was not found is nowhere. */
    boolean isExhaustive() {
        Layout.Eventual first = (Layout.Eventual) placements.get(0).layout();
        return reached(0).count() >= first.size() - first.abandoned();
    }

    /** A higher version that was passed over may have displaced a finished write, so its replica is no part of a quorum. */
    boolean meetsEveryFinishedWrite() {
        Replicas witnesses = where(0, copy -> !copy.version().tag().isAbove(version.tag()));
        return isExhaustive() || witnesses.count() >= placements.get(0).layout().queryQuorum();
    }

    @Nullable
    Payload payloadInHand() {
        return sides.stream()
                .flatMap(side -> side.values().stream())
                .filter(copy -> copy.version().tag().equals(version.tag()) && copy.verifiedValue() != null)
                .map(Answer.Copy::payload)
                .findFirst()
                .orElse(null);
    }

    private Replicas heirs(Hold[] holds, Function<Placement, List<?>> identities) {
        Replicas heirs = Replicas.NONE;
        if (targetSide() > 0) {
            for (int old : having(0, holds).toList()) {
                int heir = identities
                        .apply(target())
                        .indexOf(identities.apply(placements.get(0)).get(old));
                heirs = heir < 0 ? heirs : heirs.with(heir);
            }
        }
        return heirs.intersection(reached(targetSide()));
    }

    private Replicas where(int side, Predicate<Answer.Copy> test) {
        return Replicas.of(sides.get(side).entrySet().stream()
                .filter(answer -> test.test(answer.getValue()))
                .map(Map.Entry::getKey)
                .toList());
    }
}
