package farthing.http.wire;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.apache.pekko.util.ByteString;
import org.junit.jupiter.api.Test;

class HeadSplitterTest {
    private static final String REQUESTS = "\r\nPUT /a HTTP/1.1\r\nContent-Length: 5\r\nA: b\r\n\r\n\r\n\r\nx"
            + "PUT /b?c HTTP/1.1\r\nTransfer-Encoding: chunked\r\n\r\n1\r\n\n\r\n1;x\r\n0\r\n0\r\nT: 1\r\n\r\n"
            + "GET http://host/c HTTP/1.0\n\n";

    private record Split(List<String> heads, String passedOn) {}

    @Test
    void theResultDoesNotDependOnHowTheBytesArrive() {
        Split whole = split(REQUESTS, REQUESTS.length());

        assertThat(whole.heads()).containsExactly("PUT /a", "PUT /b", "GET /c");
        for (int pieceBytes = 1; pieceBytes < REQUESTS.length(); pieceBytes++) {
            assertThat(split(REQUESTS, pieceBytes)).isEqualTo(whole);
        }
    }

    @Test
    void damagedRequestsStillGiveOneStandInForEachHead() {
        Random random = new Random(1);
        for (int trial = 0; trial < 3000; trial++) {
            StringBuilder damaged = new StringBuilder(REQUESTS);
            for (int change = 0; change < 2; change++) {
                damaged.setCharAt(random.nextInt(damaged.length()), "\r\n :09f-;\0é".charAt(random.nextInt(11)));
            }

            Split split = split(damaged.toString(), 1 + random.nextInt(40));

            assertThat(split.passedOn().split("Host: node", -1))
                    .hasSize(split.heads().size() + 1);
        }
    }

    @Test
    void thePauseBetweenRequestsDoesNotCountAgainstAHead() {
        List<RequestHead> heads = new ArrayList<>();
        HeadSplitter splitter = new HeadSplitter(Duration.ofNanos(30), heads::add);

        splitter.split(ByteString.fromString("GET /a HT"), 0);
        splitter.split(ByteString.fromString("TP/1.1\r\n\r\n\r\n"), 30);
        splitter.split(ByteString.fromString("GET /b HT"), 100);
        splitter.split(ByteString.fromString("TP/1.1\r\n\r\n"), 130);

        assertThat(heads).hasSize(2).allMatch(head -> head.defect() == null);
    }

    private static Split split(String requests, int pieceBytes) {
        List<String> heads = new ArrayList<>();
        HeadSplitter splitter =
                new HeadSplitter(Duration.ofSeconds(30), head -> heads.add(head.method() + " " + head.path()));
        ByteString input = ByteString.fromString(requests, ISO_8859_1);
        StringBuilder passedOn = new StringBuilder();
        for (int start = 0; start < input.size(); start += pieceBytes) {
            passedOn.append(
                    splitter.split(input.slice(start, start + pieceBytes), 0).decodeString(ISO_8859_1));
        }
        return new Split(heads, passedOn.toString());
    }
}
