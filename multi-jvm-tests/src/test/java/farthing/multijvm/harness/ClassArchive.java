package farthing.multijvm.harness;

import java.nio.file.Files;
import java.nio.file.Path;

/** Most of a node's start is class loading, so one trial node leaves its classes in an archive for all the others. */
final class ClassArchive {
    private static final Path FOLDER = Testbed.ROOT.resolve("class-archive");

    private ClassArchive() {}

    /** A JVM that cannot make or use the archive starts as usual. */
    static synchronized Jar speedUp(Jar jar) {
        Path archive = FOLDER.resolve(jar.file().toFile().lastModified() + ".jsa");
        Jar quiet = jar.withFlags("-Xlog:disable");
        if (!Files.exists(archive) && !Files.exists(Path.of(archive + ".tried"))) {
            Disk.delete(FOLDER);
            try (Cluster trial = new Cluster(FOLDER, quiet.withFlags("-XX:ArchiveClassesAtExit=" + archive), "{}")) {
                Client client = trial.found("a").get(0).client();
                client.putBucket("trial", "{}");
                client.put("trial", "key", new byte[1]).expect(200);
                client.get("trial", "key").expect(200);
                trial.node(0).terminate();
            }
            Disk.write(Path.of(archive + ".tried"), "");
        }
        return quiet.withFlags("-XX:SharedArchiveFile=" + archive);
    }
}
