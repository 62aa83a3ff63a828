package farthing.multijvm.clients;

import static org.assertj.core.api.Assertions.assertThat;

import farthing.multijvm.harness.AccessKey;
import farthing.multijvm.harness.Client;
import farthing.multijvm.harness.Dev;
import farthing.multijvm.harness.Disk;
import farthing.multijvm.harness.Reply;
import farthing.multijvm.harness.Testbed;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/**
 * Debian's S3 tools store a real tree and fetch it back, each command through the next of three sites. Its name keeps
 * it out of a plain mvn verify, which needs only a JDK. Retries are off where a tool allows it.
 */
class ClientToolsSuite {
    @RegisterExtension
    static final Testbed testbed = new Testbed();

    private static Tool aws;
    private static Tool rclone;
    private static Tool restic;
    private static Tool s3cmd;
    private static Dev dev;
    private static Tree tree;

    private int turn;

    @BeforeAll
    static void start() throws IOException {
        aws = new Tool("aws", testbed.folder());
        rclone = new Tool("rclone", testbed.folder());
        restic = new Tool("restic", testbed.folder());
        s3cmd = new Tool("s3cmd", testbed.folder());
        tree = testbed.own(Tree.ofThisProject(testbed.folder().resolve("tree")));
        dev = testbed.dev("a b c", "{}").withRoot(AccessKey.ROOT).start();
    }

    @Test
    void awsSyncsATreeThatRcloneChecks() throws IOException {
        Tree fetched = newTree("from-aws");
        aws("mb", "s3://aws");
        aws("sync", tree.contents(), "s3://aws/tree");
        aws("sync", "s3://aws/tree", fetched.contents());
        fetched.assertSameAs(tree);
        assertThat(aws("sync", tree.contents(), "s3://aws/tree"))
                .as("a second sync")
                .isEmpty();
        assertAllMatch(rclone("check", tree.contents(), "farthing:aws/tree"));
        assertSentInParts("aws", "tree/farthing.jar");

        aws("mv", "s3://aws/tree/farthing.jar", "s3://aws/moved.jar");
        aws("mv", "s3://aws/moved.jar", "s3://aws/tree/farthing.jar");
        assertAllMatch(rclone("check", "--download", tree.contents(), "farthing:aws/tree"));
        aws("rb", "--force", "s3://aws");
        assertGone("aws");
    }

    @Test
    void rcloneSyncsMovesAndChecksATree() throws IOException {
        Tree fetched = newTree("from-rclone");
        rclone("sync", "--s3-upload-cutoff=16M", tree.contents(), "farthing:rclone/first");
        assertSentInParts("rclone", "first/farthing.jar");
        rclone("move", "farthing:rclone/first", "farthing:rclone/second");
        assertAllMatch(rclone("check", tree.contents(), "farthing:rclone/second"));
        assertAllMatch(rclone("check", "--download", tree.contents(), "farthing:rclone/second"));
        rclone("sync", "farthing:rclone/second", fetched.contents());
        fetched.assertSameAs(tree);
        rclone("purge", "farthing:rclone");
        assertGone("rclone");
    }

    @Test
    void rcloneListsAKeyWithAControlCharacter() {
        rclone("mkdir", "farthing:control");
        nextSite().put("control", "a%01b", new byte[] {'x'}).expect(200);
        assertThat(rclone("cat", "farthing:control")).isEqualTo("x");
    }

    @Test
    void resticBacksUpChecksAndRestoresATree() throws IOException {
        Tree fetched = newTree("from-restic");
        restic("init");
        restic("backup", "../tree");
        assertThat(restic("check", "--read-data")).contains("no errors were found");
        restic("restore", "latest", "--target", fetched.contents());
        new Tree(fetched.root().resolve("tree")).assertSameAs(tree);
    }

    @Test
    void s3cmdPutsGetsAndSyncsATree() throws IOException {
        Tree fetched = newTree("from-s3cmd");
        Files.createDirectories(fetched.root());
        s3cmd("mb", "s3://s3cmd");
        s3cmd("put", tree.contents() + "farthing.jar", "s3://s3cmd/tree/");
        assertSentInParts("s3cmd", "tree/farthing.jar");
        s3cmd("sync", tree.contents(), "s3://s3cmd/tree/");
        s3cmd("get", "s3://s3cmd/tree/farthing.jar", fetched.contents());
        s3cmd("sync", "s3://s3cmd/tree/", fetched.contents());
        fetched.assertSameAs(tree);
        s3cmd("cp", "s3://s3cmd/tree/odd names/a+b", "s3://s3cmd/copy");
        assertThat(nextSite().get("s3cmd", "copy").expect(200).text()).isEqualTo("a+b");
        assertThat(s3cmd("info", "s3://s3cmd/copy")).contains("File size: 3");
        s3cmd("rb", "--recursive", "--force", "s3://s3cmd");
        assertGone("s3cmd");
    }

    private String aws(String... arguments) {
        return aws.run(Map.of("AWS_MAX_ATTEMPTS", "1"), join(arguments, "--endpoint-url=" + nextSite(), "s3"));
    }

    private String rclone(String... arguments) {
        Path config = Disk.write(rclone.home().resolve("rclone.conf"), """
                [farthing]
                type = s3
                provider = Other
                region = us-east-1
                endpoint = %s
                access_key_id = %s
                secret_access_key = %s
                """.formatted(
                        nextSite(), AccessKey.ROOT.id(), AccessKey.ROOT.secret()));
        return rclone.run(Map.of(), join(arguments, "--config=" + config, "--retries=1", "--low-level-retries=1"));
    }

    private String restic(String... arguments) {
        String output = restic.run(
                Map.of("RESTIC_PASSWORD", "password"),
                join(arguments, "--no-cache", "--repo=s3:" + nextSite() + "/restic"));
        assertThat(output).doesNotContain("retrying");
        return output;
    }

    private String s3cmd(String... arguments) {
        Path config = Disk.write(s3cmd.home().resolve("s3cfg"), """
                [default]
                host_base = 127.0.0.1:%1$d
                host_bucket = 127.0.0.1:%1$d
                use_https = False
                bucket_location = us-east-1
                access_key = %2$s
                secret_key = %3$s
                """.formatted(
                        nextSite().port(), AccessKey.ROOT.id(), AccessKey.ROOT.secret()));
        String output = s3cmd.run(Map.of(), join(arguments, "--config=" + config));
        assertThat(output).doesNotContain("Retrying", "ERROR");
        return output;
    }

    private Client nextSite() {
        return dev.client(turn++ % dev.clients().size());
    }

    private void assertSentInParts(String bucket, String key) {
        Reply head = nextSite().send("HEAD", "/" + bucket + "/" + key, "").expect(200);
        assertThat(head.headers().firstValue("ETag").orElseThrow()).contains("-");
    }

    private void assertGone(String bucket) {
        nextSite().send("HEAD", "/" + bucket, "").expect(404);
    }

    private static void assertAllMatch(String report) throws IOException {
        assertThat(report).contains(" 0 differences found", " " + tree.names().size() + " matching files");
    }

    private static Tree newTree(String name) {
        return testbed.own(new Tree(testbed.folder().resolve(name)));
    }

    private static List<String> join(String[] arguments, String... before) {
        return Stream.concat(Stream.of(before), Stream.of(arguments)).toList();
    }
}
