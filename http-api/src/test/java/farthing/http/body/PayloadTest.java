package farthing.http.body;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import farthing.http.auth.ChunkSignatures;
import farthing.http.auth.ExampleChain;
import farthing.http.wire.HttpException;
import java.security.GeneralSecurityException;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import org.apache.pekko.util.ByteString;
import org.junit.jupiter.api.Test;

class PayloadTest {
    private static final String FRAMING_CHARACTERS = "\r\n0;:=af ";

    @Test
    void framedDataComesOutExactlyHoweverItIsSplitOrIsRefused() {
        for (int seed = 0; seed < 3000; seed++) {
            Random random = new Random(seed);
            StringBuilder data = new StringBuilder();
            StringBuilder sent = new StringBuilder();
            for (int chunks = random.nextInt(4); chunks > 0; chunks--) {
                String chunk = noise(random, 1 + random.nextInt(40));
                data.append(chunk);
                sent.append(Integer.toHexString(chunk.length()))
                        .append(random.nextBoolean() ? ";chunk-signature=ab\r\n" : "\r\n")
                        .append(chunk)
                        .append("\r\n");
            }
            Hasher crc = ChecksumAlgorithm.CRC32.start();
            crc.add(data.toString().getBytes(ISO_8859_1));
            sent.append("0\r\nx-amz-checksum-crc32:")
                    .append(Base64.getEncoder().encodeToString(crc.finish()))
                    .append(random.nextBoolean() ? "\r\n\r\n" : "\n\r\nx-amz-trailer-signature:ab\r\n\r\n");
            assertThat(decode(sent.toString(), random)).as("seed %d", seed).contains(data.toString());
            assertThat(decode(sent.substring(0, random.nextInt(sent.lastIndexOf("==") + 3)), random))
                    .as("seed %d", seed)
                    .isEmpty();
            int place = random.nextInt(sent.length());
            sent.replace(place, place + random.nextInt(3), noise(random, random.nextInt(3)));
            assertThat(decode(sent.toString(), random))
                    .as("seed %d", seed)
                    .isIn(Optional.empty(), Optional.of(data.toString()));
        }
    }

    @Test
    void everyChunkAndTheTrailerMustMatchTheirSignatures() throws GeneralSecurityException {
        String second = ";chunk-signature=1c1344b170168f8e65b41376b44b20fe354e373826ccbbe2c1d40a8cae51e5c7";
        String sent = String.join(
                "\r\n",
                "10000;chunk-signature=b474d8862b1487a5145d686f57f013e54db672cee1c953b3010fb58501ef5aa2",
                "a".repeat(65_536),
                "400" + second,
                "a".repeat(1024),
                "0;chunk-signature=2ca2aba2005185cf7159c6277faf83795951dd77a3a99e6e65d5c9f85863f992",
                "x-amz-checksum-crc32c:sOO8/Q==",
                "x-amz-trailer-signature:d81f82fc3505edab99d459891051a732e8730629a2e4a59689829ca17fe2e435",
                "\r\n");
        assertThat(readSigned(sent).checksum()).contains(new Checksum(ChecksumAlgorithm.CRC32C, "sOO8/Q=="));
        for (String altered : List.of(
                sent.replace("a\r\n400", "b\r\n400"),
                sent.replace(second, ""),
                sent.replace("=2ca2", "=3ca2"),
                sent.replace("sOO8", "tOO8"),
                sent.replaceAll("x-amz-trailer-signature:.*\r\n", ""))) {
            assertThatThrownBy(() -> readSigned(altered)).hasMessageContaining("the signature of");
        }
    }

    @Test
    void aBodyOfUnknownSizeIsStoppedAtTheLimit() {
        Payload payload = Payload.of(Map.of("transfer-encoding", "chunked"), ChunkSignatures.unchecked(), 5);
        payload.accept(ByteString.fromString("12345"));
        assertThatThrownBy(() -> payload.accept(ByteString.fromString("6"))).hasMessageContaining("limit of 5 bytes");
    }

    private static Digests.Result readSigned(String sent) throws GeneralSecurityException {
        Payload payload = Payload.of(
                Map.of(
                        "x-amz-content-sha256",
                        "STREAMING-AWS4-HMAC-SHA256-PAYLOAD-TRAILER",
                        "x-amz-trailer",
                        "x-amz-checksum-crc32c"),
                ExampleChain.start(),
                1 << 20);
        payload.accept(ByteString.fromString(sent));
        return payload.finish();
    }

    /** Empty if the body is refused. */
    private static Optional<String> decode(String sent, Random random) {
        Payload payload = Payload.of(
                Map.of("content-encoding", "aws-chunked", "x-amz-trailer", "x-amz-checksum-crc32"),
                ChunkSignatures.unchecked(),
                1000);
        ByteString rest = ByteString.fromString(sent, ISO_8859_1);
        ByteString data = ByteString.emptyByteString();
        try {
            while (rest.nonEmpty()) {
                int size = 1 + random.nextInt(30);
                data = data.concat(payload.accept(rest.take(size)));
                rest = rest.drop(size);
            }
            payload.finish();
            return Optional.of(data.decodeString(ISO_8859_1));
        } catch (HttpException refused) {
            return Optional.empty();
        }
    }

    private static String noise(Random random, int length) {
        StringBuilder text = new StringBuilder();
        while (text.length() < length) {
            text.append(
                    random.nextBoolean()
                            ? (char) random.nextInt(256)
                            : FRAMING_CHARACTERS.charAt(random.nextInt(FRAMING_CHARACTERS.length())));
        }
        return text.toString();
    }
}
