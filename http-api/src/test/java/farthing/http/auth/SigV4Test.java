package farthing.http.auth;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import farthing.http.wire.ErrorCode;
import farthing.http.wire.HttpException;
import farthing.http.wire.RequestHead;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The signatures are those of the worked examples in Amazon's S3 API reference. */
class SigV4Test {
    private static final Credentials KEY =
            new Credentials("AKIAIOSFODNN7EXAMPLE", "wJalrXUtnFEMI/K7MDENG/bPxRfiCYEXAMPLEKEY");
    private static final Instant NOW = Instant.parse("2013-05-24T00:00:00Z");
    private static final String HOST = "host:examplebucket.s3.amazonaws.com";
    private static final String EMPTY = "x-amz-content-sha256:" + Hashes.OF_NOTHING;
    private static final String CREDENTIAL = KEY.accessKey() + "/20130524/us-east-1/s3/aws4_request";
    private static final String PRESIGNED = "X-Amz-Algorithm=AWS4-HMAC-SHA256&X-Amz-Credential="
            + CREDENTIAL.replace("/", "%2F") + "&X-Amz-Date=20130524T000000Z&X-Amz-Expires=86400"
            + "&X-Amz-SignedHeaders=host&X-Amz-Signature="
            + "aeeed9bbccd4d02ee5c0109b86d86835f995330da4c265957d157751f604d404";
    private static final String LISTING = "34b48302e7b5fa45bde8084f4b7868a86f0a534bc59db6670ed5711ef69dc6f7";

    private final Verifier verifier = new Verifier();

    @Test
    void signaturesInHeadersVerify() {
        assertThat(List.of(
                        verify(
                                "f0e8bdb87c964420e857bd35b5d6ed310bd44f0170aba48dd91039c6036bdb41",
                                head("GET", "/test.txt", "", HOST, EMPTY, "range:bytes=0-9")),
                        verify(
                                "98ad721746da40c64f1a55b78f14c238d841ea1380cd77a1b5971af0ece108bd",
                                head(
                                        "PUT",
                                        "/test$file.text",
                                        "",
                                        HOST,
                                        "date:Fri, 24 May   2013 00:00:00 GMT",
                                        "x-amz-storage-class:REDUCED_REDUNDANCY",
                                        "x-amz-content-sha256:" + Hashes.sha256Hex("Welcome to Amazon S3."))),
                        verify(
                                "fea454ca298b7da1c68078a5d1bdbfbbe0d65c699e0f91ac7a200a0136783543",
                                head("GET", "/", "lifecycle", HOST, EMPTY)),
                        verify(LISTING, head("GET", "/", "prefix=%4a&max-keys=2", HOST, EMPTY))))
                .allMatch(ChunkSignatures::isChecked);
        assertThat(codeOf(() -> verify(LISTING, head("GET", "/", "prefix=K&max-keys=2", HOST, EMPTY))))
                .isEqualTo(ErrorCode.SIGNATURE_DOES_NOT_MATCH);
    }

    @Test
    void chunksAndTheirTrailerFormAChain() throws NoSuchAlgorithmException {
        ChunkSignatures chain = verify(
                "106e2a8a18243abcf37539882f36619c00e2dfc72633413f02d3b74544bfeb8e",
                head(
                        "PUT",
                        "/examplebucket/chunkObject.txt",
                        "",
                        "host:s3.amazonaws.com",
                        "content-encoding:aws-chunked",
                        "x-amz-content-sha256:STREAMING-AWS4-HMAC-SHA256-PAYLOAD-TRAILER",
                        "x-amz-decoded-content-length:66560",
                        "x-amz-storage-class:REDUCED_REDUNDANCY",
                        "x-amz-trailer:x-amz-checksum-crc32c"));
        byte[] second = digestOfLetters(1024);
        String secondSignature = "1c1344b170168f8e65b41376b44b20fe354e373826ccbbe2c1d40a8cae51e5c7";
        String trailerSignature = "d81f82fc3505edab99d459891051a732e8730629a2e4a59689829ca17fe2e435";

        assertThat(codeOf(() -> chain.verifyChunk(second, secondSignature)))
                .isEqualTo(ErrorCode.SIGNATURE_DOES_NOT_MATCH);
        chain.verifyChunk(digestOfLetters(65_536), "b474d8862b1487a5145d686f57f013e54db672cee1c953b3010fb58501ef5aa2");
        chain.verifyChunk(second, secondSignature);
        chain.verifyChunk(digestOfLetters(0), "2ca2aba2005185cf7159c6277faf83795951dd77a3a99e6e65d5c9f85863f992");
        assertThat(codeOf(() -> chain.verifyTrailer("x-amz-checksum-crc32c:AAAAAA==\n", trailerSignature)))
                .isEqualTo(ErrorCode.SIGNATURE_DOES_NOT_MATCH);
        chain.verifyTrailer("x-amz-checksum-crc32c:sOO8/Q==\n", trailerSignature);
    }

    @Test
    void aPresignedUrlHoldsForItsTimeAndTakesNoFurtherHeaders() {
        assertThat(presigned(PRESIGNED, NOW.plusSeconds(86_400)).isChecked()).isTrue();
        assertThatThrownBy(() -> presigned(PRESIGNED, NOW.plusSeconds(86_401))).hasMessageContaining("expired");
        assertThatThrownBy(() -> presigned(PRESIGNED, NOW.minusSeconds(901))).hasMessageContaining("not valid yet");
        assertThat(codeOf(() -> presigned(PRESIGNED.replace("86400", "604801"), NOW)))
                .isEqualTo(ErrorCode.AUTHORIZATION_QUERY_MALFORMED);
        RequestHead copy = new RequestHead("PUT", "/a", PRESIGNED, Map.of("x-amz-copy-source", "b/c"), null);
        assertThatThrownBy(() -> Claim.inQuery(copy, copy.parameters(), NOW)).hasMessageContaining("must be signed");
    }

    @ParameterizedTest
    @CsvSource({
        "/b/a+b,/b/a%2Bb",
        "/b/a%20b,/b/a%20b",
        "/b/a%252Fb,/b/a%252Fb",
        "/b/a//b,/b/a//b",
        "/b//a/,/b//a/",
        "/b/.,/b/.",
        "/b/../x,/b/../x",
        "/b/http://h/p%3fq,/b/http%3A//h/p%3Fq",
        "/b/%c3%a9e%cc%81,/b/%C3%A9e%CC%81",
        "/b/%F0%9F%98%80%7E*,/b/%F0%9F%98%80~%2A"
    })
    void aPathIsEncodedOnceAndNeverNormalised(String sent, String canonical) {
        assertThat(SigV4.canonicalPath(head("GET", sent, ""))).isEqualTo(canonical);
    }

    @Test
    void aQuerySortsByItsEncodedNames() {
        assertThat(SigV4.canonicalQuery(head("GET", "/b", "a-b=/&a=x+y%2B&B&%C3%A9==")))
                .isEqualTo("%C3%A9=%3D&B=&a=x%20y%2B&a-b=%2F");
    }

    /** A change either is refused as the client's fault or, like a space after a comma, leaves the claim as it was. */
    @Test
    void damagedSignaturesAreRefusedAndBreakNothing() {
        RequestHead head = head("GET", "/", "max-keys=2&prefix=J", HOST, EMPTY);
        String fields = fields(LISTING, head);
        Claim intact = Claim.inHeader(head, fields, NOW);
        Map<String, String> parameters = head("GET", "/", PRESIGNED).parameters();
        for (long seed = 0; seed < 5_000; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            String header = damaged(fields, random);
            String query = damaged(PRESIGNED, random);
            Throwable inHeader = catchThrowable(
                    () -> verifier.verify(head, Claim.inHeader(head, header, NOW), KEY, Hashes.OF_NOTHING));
            Throwable inQuery = catchThrowable(() -> presigned(query, NOW));

            if (inHeader == null) {
                // The key's name is checked by the search for its secret.
                assertThat(Claim.inHeader(head, header, NOW))
                        .as("seed %d", seed)
                        .usingRecursiveComparison()
                        .ignoringFields("accessKey")
                        .isEqualTo(intact);
            }
            if (inQuery == null) {
                assertThat(head("GET", "/", query).parameters())
                        .as("seed %d", seed)
                        .isEqualTo(parameters);
            }
            assertThat(Stream.of(inHeader, inQuery).filter(Objects::nonNull))
                    .as("seed %d", seed)
                    .allMatch(failure -> failure instanceof HttpException refusal
                            && refusal.code().status() / 100 == 4);
        }
    }

    @Test
    void rootCredentialsComeInPairsAndPrintNoSecret() {
        assertThat(Credentials.ofRoot(Map.of())).isEmpty();
        assertThatThrownBy(() -> Credentials.ofRoot(Map.of(Credentials.KEY_VARIABLE, "root")))
                .hasMessageStartingWith("FARTHING_ROOT_SECRET is not set");
        assertThatThrownBy(() ->
                        Credentials.ofRoot(Map.of(Credentials.KEY_VARIABLE, "a/b", Credentials.SECRET_VARIABLE, "s")))
                .hasMessageContaining("slashes");
        assertThat(KEY.toString()).doesNotContain(KEY.secret());
    }

    private static String damaged(String text, SplittableRandom random) {
        String alphabet = ",;=/&%+ \t-09afTZ\u00ff";
        StringBuilder damaged = new StringBuilder(text);
        for (int edits = random.nextInt(1, 4); edits > 0 && damaged.length() > 0; edits--) {
            int at = random.nextInt(damaged.length());
            int end = Math.min(damaged.length(), at + random.nextInt(1, 40));
            switch (random.nextInt(4)) {
                case 0 -> damaged.delete(at, end);
                case 1 -> damaged.insert(at, damaged.substring(at, end));
                case 2 -> damaged.insert(at, alphabet.charAt(random.nextInt(alphabet.length())));
                default -> damaged.setCharAt(at, alphabet.charAt(random.nextInt(alphabet.length())));
            }
        }
        return damaged.toString();
    }

    private ChunkSignatures presigned(String query, Instant now) {
        RequestHead head = new RequestHead("GET", "/test.txt", query, Map.of("host", HOST.substring(5)), null);
        return verifier.verify(head, Claim.inQuery(head, head.parameters(), now), KEY, SigV4.UNSIGNED_PAYLOAD);
    }

    private ChunkSignatures verify(String signature, RequestHead head) {
        return verifier.verify(
                head, Claim.inHeader(head, fields(signature, head), NOW), KEY, head.header(SigV4.PAYLOAD_HEADER));
    }

    private static String fields(String signature, RequestHead head) {
        return "Credential=" + CREDENTIAL + ", SignedHeaders="
                + String.join(";", head.headers().keySet()) + ",Signature=" + signature;
    }

    private static RequestHead head(String method, String path, String query, String... lines) {
        Map<String, String> headers = new TreeMap<>(Map.of("x-amz-date", "20130524T000000Z"));
        Stream.of(lines).map(line -> line.split(":", 2)).forEach(parts -> headers.put(parts[0], parts[1]));
        return new RequestHead(method, path, query, headers, null);
    }

    private static byte[] digestOfLetters(int count) throws NoSuchAlgorithmException {
        return MessageDigest.getInstance("SHA-256").digest("a".repeat(count).getBytes(UTF_8));
    }

    private static ErrorCode codeOf(Runnable refused) {
        return ((HttpException) catchThrowable(refused::run)).code();
    }
}
