package farthing.multijvm.clients;

import farthing.multijvm.harness.AccessKey;
import farthing.multijvm.harness.Authority;
import farthing.multijvm.harness.Dev;
import farthing.multijvm.harness.SecondLane;
import farthing.multijvm.harness.Testbed;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The AWS SDK for Java over HTTPS, where it sends unsigned chunks with a trailer. */
@SecondLane
class AwsSdkOverTlsIT implements ChecksumCases {
    @RegisterExtension
    static final Testbed testbed = new Testbed();

    private static Sdk root;

    @BeforeAll
    static void start() throws Exception {
        Authority authority = new Authority(testbed.folder().resolve("authority"));
        Dev dev = testbed.dev("a", "{}")
                .withRoot(AccessKey.ROOT)
                .withHttps(authority)
                .start();
        root = testbed.own(new Sdk(dev, AccessKey.ROOT, authority));
    }

    @Override
    public Sdk sdk() {
        return root;
    }

    @Override
    public String framing() {
        return "STREAMING-UNSIGNED-PAYLOAD-TRAILER";
    }
}
