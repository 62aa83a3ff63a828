package farthing.protocols.tuner;

import farthing.protocols.layout.Quorums;
import farthing.protocols.oracle.Profile;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** The oracle's answers for one bucket in one round: the trained model's if it has any, else the analytic one's. */
final class Advice {
    private static final double MIN_DOUBT = 0.02;

    private final AnalyticOracle analytic;
    private final List<Quorums> allowed;
    private final Function<Profile, Optional<Quorums>> trained;
    private final double requestsPerSecond;

    Advice(AnalyticOracle analytic, Function<Profile, Optional<Quorums>> trained, double requestsPerSecond) {
        this.analytic = analytic;
        this.allowed = analytic.allowed();
        this.trained = trained;
        this.requestsPerSecond = requestsPerSecond;
    }

    boolean isLearned() {
        return trained.apply(new Profile(0, 0, requestsPerSecond)).isPresent();
    }

    /** The present quorums stay while the oracle would choose them within a standard error of the write share. */
    Quorums choose(Heat.Mix mix, Quorums present) {
        if (allowed.isEmpty()) {
            return present;
        }
        double share = mix.writeShare();
        double doubt = Math.max(MIN_DOUBT, Math.sqrt(share * (1 - share) / mix.evidence()));
        boolean doubtful = ask(Math.max(0, share - doubt), mix).equals(present)
                || ask(Math.min(1, share + doubt), mix).equals(present);
        return doubtful ? present : ask(share, mix);
    }

    private Quorums ask(double writeShare, Heat.Mix mix) {
        Profile profile = new Profile(writeShare, mix.objectBytes(), requestsPerSecond);
        return trained.apply(profile).map(this::nearestAllowed).orElseGet(() -> analytic.choose(profile));
    }

    private Quorums nearestAllowed(Quorums wanted) {
        return Collections.min(allowed, Comparator.comparingInt(other -> Math.abs(other.write() - wanted.write())));
    }
}
