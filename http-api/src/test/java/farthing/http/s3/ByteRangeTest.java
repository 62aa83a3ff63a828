package farthing.http.s3;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class ByteRangeTest {
    private static final List<String> PIECES =
            List.of("-", "-", "-", "0", "1", "9", ",", " ", "+", "bytes=", "9223372036854775807", "x");

    @Test
    void anyHeaderIsIgnoredOrUnsatisfiableOrWithinTheValue() {
        Random random = new Random(1);
        for (int trial = 0; trial < 20_000; trial++) {
            String header = "bytes="
                    + random.ints(random.nextInt(5), 0, PIECES.size())
                            .mapToObj(PIECES::get)
                            .collect(Collectors.joining());
            long size = random.nextInt(20);
            Optional<ByteRange> range = ByteRange.parse(header, size).filter(ByteRange::isSatisfiable);
            range.ifPresent(found -> assertThat(List.of(0L, found.start(), found.end(), size))
                    .as(header)
                    .isSorted());
            ByteRange.parseExact(header, size)
                    .ifPresent(exact -> assertThat(range).as(header).contains(exact));
        }
    }
}
