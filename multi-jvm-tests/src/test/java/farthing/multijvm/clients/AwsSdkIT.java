package farthing.multijvm.clients;

import farthing.multijvm.harness.AccessKey;
import farthing.multijvm.harness.SecondLane;
import farthing.multijvm.harness.Testbed;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The AWS SDK for Java on three sites, over HTTP, where it signs each chunk of a body. */
@SecondLane
class AwsSdkIT implements BucketCases, ObjectCases, ListingCases, MultipartCases, ChecksumCases, AccessCases {
    @RegisterExtension
    static final Testbed testbed = new Testbed();

    private static Sdk root;

    @BeforeAll
    static void start() {
        root = testbed.own(
                new Sdk(testbed.dev("a b c", "{}").withRoot(AccessKey.ROOT).start(), AccessKey.ROOT));
    }

    @Override
    public Sdk sdk() {
        return root;
    }

    @Override
    public String framing() {
        return "STREAMING-AWS4-HMAC-SHA256-PAYLOAD-TRAILER";
    }
}
