package farthing.architecture;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.time.Instant;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.UUID;
import org.junit.jupiter.api.Test;

/** Which package may use which. It lives in the last module, where all the others can be seen. */
class ArchitectureTest {
    private static final JavaClasses MAIN = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("farthing");

    @Test
    void eachModuleUsesOnlyThoseBeforeIt() {
        layeredArchitecture()
                .consideringOnlyDependenciesInLayers()
                .layer("protocols")
                .definedBy("farthing.protocols..")
                .layer("persistence")
                .definedBy("farthing.persistence..")
                .layer("actors")
                .definedBy("farthing.actors..")
                .layer("http-api")
                .definedBy(
                        "farthing.http..",
                        "farthing.json..",
                        "farthing.tables..",
                        "farthing.survey..",
                        "farthing.bench..",
                        "farthing.training..",
                        "farthing.traces..",
                        "farthing.demo..",
                        "farthing.cli..")
                .whereLayer("http-api")
                .mayNotBeAccessedByAnyLayer()
                .whereLayer("actors")
                .mayOnlyBeAccessedByLayers("http-api")
                .whereLayer("persistence")
                .mayOnlyBeAccessedByLayers("actors")
                .check(MAIN);
    }

    @Test
    void protocolsUseNoThreadsOrFiles() {
        classes()
                .that()
                .resideInAPackage("farthing.protocols..")
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(
                        "farthing.protocols..",
                        "",
                        "java.lang",
                        "java.lang.invoke",
                        "java.lang.runtime",
                        "java.math",
                        "java.nio",
                        "java.nio.charset",
                        "java.time",
                        "java.util",
                        "java.util.function",
                        "java.util.random",
                        "java.util.stream",
                        "java.util.zip",
                        "com.clearspring.analytics.stream",
                        "org.jspecify.annotations")
                .check(MAIN);
    }

    @Test
    void protocolsReadNoClockAndRollNoDiceOfTheirOwn() {
        noClasses()
                .that()
                .resideInAPackage("farthing.protocols..")
                .should()
                .callMethod(System.class, "nanoTime")
                .orShould()
                .callMethod(System.class, "currentTimeMillis")
                .orShould()
                .callMethod(Math.class, "random")
                .orShould()
                .callConstructor(Random.class)
                .orShould()
                .callConstructor(SplittableRandom.class)
                .orShould()
                .dependOnClassesThat()
                .belongToAnyOf(Thread.class, Instant.class, java.time.Clock.class, UUID.class)
                .check(MAIN);
    }

    @Test
    void eachLibraryStaysInItsPlace() {
        Map.of(
                        "org.rocksdb..",
                        "farthing.persistence.objects",
                        "org.iq80..",
                        "farthing.persistence.votes",
                        "com.esotericsoftware..",
                        "farthing.actors.wire",
                        "org.apache.pekko.http..",
                        "farthing.http..",
                        "org.apache.pekko.cluster..",
                        "farthing.actors..",
                        "org.apache.commons.csv..",
                        "farthing.tables",
                        "org.apache.hc..",
                        "farthing.bench",
                        "io.micrometer..",
                        "farthing.http.metrics",
                        "org.tribuo..",
                        "farthing.training",
                        "picocli..",
                        "farthing.cli..")
                .forEach((library, home) -> noClasses()
                        .that()
                        .resideOutsideOfPackage(home)
                        .should()
                        .dependOnClassesThat()
                        .resideInAPackage(library)
                        .check(MAIN));
    }

    @Test
    void aRequestsWayTouchesNoManagerShardOrJournal() {
        noClasses()
                .that()
                .resideInAnyPackage(
                        "farthing.actors.proxy",
                        "farthing.actors.replica",
                        "farthing.protocols.proxy",
                        "farthing.protocols.replica")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "..manager",
                        "..journal",
                        "farthing.actors.site",
                        "org.apache.pekko.cluster..",
                        "org.apache.pekko.persistence..")
                .check(MAIN);
    }

    @Test
    void routesSeeOnlyTheNodesServices() {
        noClasses()
                .that()
                .resideInAPackage("farthing.http..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "farthing.actors.node",
                        "farthing.actors.proxy",
                        "farthing.actors.replica",
                        "farthing.actors.link")
                .check(MAIN);
    }

    @Test
    void packagesFormNoCycles() {
        slices().matching("farthing.(**)").should().beFreeOfCycles().check(MAIN);
    }
}
