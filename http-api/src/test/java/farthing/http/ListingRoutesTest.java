package farthing.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import farthing.actors.api.BucketAccess;
import farthing.http.RawClient.Received;
import farthing.protocols.data.Key;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.w3c.dom.Document;
import org.w3c.dom.NodeList;

class ListingRoutesTest extends ServerFixture {
    @Test
    void manyKeysComeInPagesOfAThousand() throws Exception {
        IntStream.range(0, 2500).forEach(number -> objects.add("box", "key" + number));

        List<List<String>> pages = pages("max-keys=5000", true);

        assertThat(pages).extracting(List::size).containsExactly(1000, 1000, 500);
        assertThat(pages.stream().flatMap(List::stream)).containsExactlyElementsOf(objects.keys("box"));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void pagingGivesEachKeyAndCommonPrefixOnce(boolean version2) throws Exception {
        Random random = new Random(1);
        for (int count = 0; count < 80; count++) {
            String key = random.ints(1 + random.nextInt(5), 0, 3)
                    .mapToObj(List.of("a", "b", "/")::get)
                    .collect(Collectors.joining());
            objects.add("box", key);
            if (random.nextInt(3) == 0) {
                objects.delete(BucketAccess.unrestricted("box"), Key.of(key));
            }
        }
        for (int trial = 0; trial < 12; trial++) {
            String prefix = List.of("", "a", "a/").get(trial % 3);
            String delimiter = List.of("", "/", "ab", "a").get(trial % 4);
            int maxKeys = 2 + random.nextInt(8);
            objects.maxStretchKeys = 1 + random.nextInt(8);
            List<String> expected = objects.keys("box").stream()
                    .filter(key -> key.startsWith(prefix))
                    .map(key -> {
                        int found = delimiter.isEmpty() ? -1 : key.indexOf(delimiter, prefix.length());
                        return found < 0 ? key : key.substring(0, found + delimiter.length());
                    })
                    .distinct()
                    .toList();

            List<List<String>> pages =
                    pages("prefix=" + prefix + "&delimiter=" + delimiter + "&max-keys=" + maxKeys, version2);

            assertThat(pages.stream().flatMap(List::stream)).containsExactlyElementsOf(expected);
            assertThat(pages).hasSize(Math.max(1, (expected.size() + maxKeys - 1) / maxKeys));
        }
    }

    @Test
    void aLongRunOfDeletedKeysGivesAnEmptyPageButDoesNotEndTheListing() throws Exception {
        IntStream.range(0, 150)
                .forEach(number -> objects.delete(BucketAccess.unrestricted("box"), Key.of("d/" + number)));
        objects.add("box", "d/last");
        objects.maxStretchKeys = 1;

        assertThat(pages("delimiter=/", true)).containsExactly(List.of(), List.of("d/"));
        assertThat(pages("delimiter=/", false).get(0)).containsExactly("d/");
        assertThat(texts(parse(call("GET /box?versions")), "Key")).containsExactly("d/last");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aPrefixThatEndsInsideANameIsPagedWhole(boolean version2) throws Exception {
        List.of("d/a/1", "d/a/2", "d/ab/3").forEach(key -> objects.add("box", key));
        assertThat(pages("prefix=d/a&max-keys=1", version2))
                .containsExactly(List.of("d/a/1"), List.of("d/a/2"), List.of("d/ab/3"));
    }

    @Test
    void keysSortByTheirUtf8AndAreNotNormalised() throws Exception {
        List<String> sorted = List.of("a", "a/b", "e" + (char) 0x301, "é", String.valueOf((char) 0xFF5E), "😀");
        for (String key : sorted) {
            send("PUT /box/" + URLEncoder.encode(key, UTF_8), "x");
        }
        assertThat(texts(parse(call("GET /box?list-type=2")), "Key")).isEqualTo(sorted);
    }

    @Test
    void startAfterSkipsTheCommonPrefixThatItLiesIn() throws Exception {
        List.of("a/1", "a/2", "b c", "d/1").forEach(key -> objects.add("box", key));

        assertThat(pages("start-after=a/1&max-keys=2", true)).containsExactly(List.of("a/2", "b c"), List.of("d/1"));
        assertThat(pages("start-after=a/1&delimiter=/", true)).containsExactly(List.of("b c", "d/"));
        assertThat(pages("prefix=b+c", true)).containsExactly(List.of("b c"));
        assertThat(pages("max-keys=0", true)).containsExactly(List.of());
    }

    @Test
    void keysStayTextAndAreNeverAltered() throws Exception {
        String markup = "<a>&\"]]>\r\n é+";
        objects.add("box", markup);
        assertThat(pages("", true)).containsExactly(List.of(markup));

        objects.add("box", "bell" + (char) 7);
        for (String listing : List.of("GET /box", "GET /box?list-type=2", "GET /box?versions")) {
            assertThat(call(listing).body()).contains("<Key>bell&#x7;</Key>");
        }
        assertThat(pages("encoding-type=url", true))
                .containsExactly(List.of("%3Ca%3E%26%22%5D%5D%3E%0D%0A%20%C3%A9%2B", "bell%07"));
        assertThat(texts(parse(call("GET /%00%3C/key")), "Code")).containsExactly("NoSuchBucket");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "list-type=3",
                "max-keys=-1",
                "max-keys=many",
                "encoding-type=hex",
                "prefix=a&prefix=b",
                "list-type=2&continuation-token=made-up",
                "list-type=2&continuation-token=1-!"
            })
    void aBadParameterIsRefused(String query) throws IOException {
        assertThat(call("GET /box?" + query).error()).isEqualTo("400 InvalidArgument");
    }

    @Test
    void bucketsComeInPagesWhenAskedTo() throws Exception {
        for (String name : List.of("log-1", "log-2", "log-3", "other")) {
            call("PUT /" + name);
        }
        Document first = parse(call("GET /?prefix=log&max-buckets=2"));
        String token = String.join("", texts(first, "ContinuationToken"));
        Document last = parse(call("GET /?prefix=log&max-buckets=1&continuation-token=" + token));

        assertThat(texts(first, "Name")).containsExactly("log-1", "log-2");
        assertThat(texts(last, "Name")).containsExactly("log-3");
        assertThat(texts(last, "ContinuationToken")).isEmpty();
        assertThat(texts(parse(call("GET /?bucket-region=us-east-1")), "Name")).hasSize(5);
        assertThat(texts(parse(call("GET /?bucket-region=eu-west-1")), "Name")).isEmpty();
        for (String query : List.of("max-buckets=0", "max-buckets=10001", "continuation-token=made-up")) {
            assertThat(call("GET /?" + query).error()).isEqualTo("400 InvalidArgument");
        }
    }

    /** Each page's keys and common prefixes, in order. */
    private List<List<String>> pages(String query, boolean version2) throws Exception {
        List<List<String>> pages = new ArrayList<>();
        String resume = "";
        while (pages.size() < 100) {
            Received answer = call("GET /box?" + (version2 ? "list-type=2&" : "") + query + resume);
            assertThat(answer.status()).as(answer.body()).isEqualTo(200);
            Document page = parse(answer);
            pages.add(Stream.concat(texts(page, "Key").stream(), texts(page, "CommonPrefixes").stream())
                    .sorted()
                    .toList());
            if (texts(page, "IsTruncated").equals(List.of("false"))) {
                break;
            }
            String next = texts(page, version2 ? "NextContinuationToken" : "NextMarker")
                    .get(0);
            resume = (version2 ? "&continuation-token=" : "&marker=") + URLEncoder.encode(next, UTF_8);
        }
        return pages;
    }

    private static Document parse(Received answer) throws Exception {
        return DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(new ByteArrayInputStream(answer.body().getBytes(ISO_8859_1)));
    }

    private static List<String> texts(Document document, String element) {
        NodeList nodes = document.getElementsByTagName(element);
        return IntStream.range(0, nodes.getLength())
                .mapToObj(index -> nodes.item(index).getTextContent())
                .toList();
    }
}
