package farthing.http.body;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import farthing.http.auth.ChunkSignatures;
import farthing.http.wire.HttpException;
import java.util.Base64;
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
    void aBodyOfUnknownSizeIsStoppedAtTheLimit() {
        Payload payload = Payload.of(Map.of("transfer-encoding", "chunked"), ChunkSignatures.unchecked(), 5);
        payload.accept(ByteString.fromString("12345"));
        assertThatThrownBy(() -> payload.accept(ByteString.fromString("6"))).hasMessageContaining("limit of 5 bytes");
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
