package farthing.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import farthing.json.TopologyJson;
import farthing.protocols.topology.Topology;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TopologyCommandTest {
    private static final String TRIPS = "from,to,rtt\na,b,10.5\na,c,20\nb,c,30\n";
    private static final String PRICES = "site,price\na,0.01\nb,0.02\nc,0.03\n";

    @TempDir
    Path folder;

    private record Outcome(int exitCode, String out, String err) {
        Topology topology() {
            assertThat(exitCode).as(err).isZero();
            return TopologyJson.read(out.getBytes(UTF_8));
        }

        void refused(String... parts) {
            assertThat(exitCode).isEqualTo(1);
            assertThat(out).isEmpty();
            assertThat(err).contains(parts).hasLineCount(1);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                ",a,b,c\na,0,10.5,20\nb,10.5,0,30\nc,20,30,0",
                "a,b,c\na,0,10.5,20\nb,10.5,0,30\nc,20,30,0",
                "from\\to;A;B;C\na;-;10,5;20\nb;;-;30\nc;;;-",
                "ms\ta\tb\tc\na\nb\t10.5\nc\t20\t30",
                ",b,c\na,10.5,20\nb,,30",
                "Round trips, US regions\n\nSOURCE;Destination;Latency\r\nA;b;10,5 ms\r\n;;\r\na;C;0,02 s\r\n\"b\";c;30ms",
                "dst_region,src_region,rttUs,probes\na,b,10500,5\n a , c ,20000,5\nb,c,30000,5",
                "a,b,10.5\na,c,20\nb,c,30",
                ",a,b,c,remark\na,,10.5,20,checked\nb,,,30,",
                TRIPS + TRIPS
            })
    void everyShapeOfRoundTripsMeansTheSame(String trips) throws IOException {
        assertThat(run(trips, PRICES, "--sites", "a,b,c").topology().digest())
                .isEqualTo(run(TRIPS, PRICES).topology().digest());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Region;Egress (cents/GB);Storage\nA;1;5\nB;2;5\nC;$0,03;5",
                "site,USD per TB\na,$10\nb,$20\nc,$0.03/GB",
                "site,a,b,c\na,,0.01,0.01\nb,0.02,,0.02\nc,0.03,0.03,",
                "to\\from,a,b,c\na,,0.02,0.03\nb,0.01,,0.03\nc,0.01,0.02,",
                "src,dest,cost\na,b,.01\na,c,.01\nb,a,.02\nb,c,.02\nc,a,.03\nc,b,.03\nc,c,0"
            })
    void everyShapeOfPricesMeansTheSame(String prices) throws IOException {
        assertThat(run(TRIPS, prices).topology()).isEqualTo(run(TRIPS, PRICES).topology());
    }

    @Test
    void readsUtf16AndStatesTheStoragePrice() throws IOException {
        Outcome outcome = run(TRIPS.getBytes(StandardCharsets.UTF_16), PRICES);

        assertThat(outcome.topology().roundTripMs("b", "a")).isEqualTo(10.5);
        assertThat(outcome.topology().egressUsdPerGb("b", "a")).isEqualTo(0.02);
        assertThat(outcome.err()).contains("$0.1 a GB-month", "--storage");
        assertThat(run(TRIPS, PRICES, "--storage", "0.02").topology().site("c").storageUsdPerGbMonth())
                .isEqualTo(0.02);
        run(TRIPS, PRICES, "--storage", "NaN").refused("--storage must be");
    }

    @Test
    void onlyAWhollyTriangularPriceTableIsMirrored() throws IOException {
        String triangle = "from,to,price\na,b,1\na,c,2\nb,c,3\n";
        Outcome outcome = run(TRIPS, triangle);

        assertThat(outcome.topology().egressUsdPerGb("c", "a")).isEqualTo(2);
        assertThat(outcome.err()).contains("serves both");
        run(TRIPS, triangle + "b,a,4\nc,a,4").refused("prices.csv: no price from c to b");
    }

    @Test
    void tiersAndColumnsAreTheUsersChoice() throws IOException {
        String trips = "src,dst,tier,min_rtt,avg_rtt\na,b,FAST,1,2\na,b,SLOW,3,4\n";

        run(trips, PRICES, "--common").refused("line 1, column 4", "'min_rtt', 'avg_rtt'", "--rtt-column");
        run(trips, PRICES, "--common", "--rtt-column=AVG_RTT")
                .refused("trips.csv: line 3, column 5", "--rtt-where tier=FAST");
        run(trips, PRICES, "--rtt-column=5", "--rtt-where=tier=odd").refused("'FAST', 'SLOW'");
        assertThat(tripOf(trips, "--rtt-column=5", "--rtt-where=Tier=slow")).isEqualTo(4);
        assertThat(tripOf(trips, "--rtt-column=5", "--rtt-repeats=mean")).isEqualTo(3);
        run("von,nach,ms\na,b,7", PRICES).refused("--rtt-sites");
        assertThat(tripOf("von,nach,ms\na,b,7", "--rtt-sites=von,nach")).isEqualTo(7);
    }

    @Test
    void anAmbiguousNumberIsNotGuessed() throws IOException {
        String trips = "from;to;rtt\na;b;1,234\n";

        run(trips, PRICES).refused("trips.csv: line 2, column 3", "--rtt-decimal");
        run(trips + "a;c;2.5", PRICES).refused("is ambiguous");
        assertThat(tripOf(trips, "--rtt-decimal=point")).isEqualTo(1234);
        assertThat(tripOf(trips, "--rtt-decimal=comma")).isEqualTo(1.234);
        assertThat(tripOf(trips + "a;a;0,5")).isEqualTo(1.234);
    }

    @Test
    void otherUnitsAndCurrenciesAreNotGuessed() throws IOException {
        String euros = PRICES.replace("price", "price €");

        run(TRIPS, euros).refused("prices.csv: line 2, column 2", "--exchange-rate EUR=");
        assertThat(run(TRIPS, euros, "--exchange-rate=eur=2").topology().egressUsdPerGb("a", "b"))
                .isEqualTo(0.02);
        run("In seconds\n" + TRIPS, PRICES).refused("line 1, column 1", "--rtt-unit");
        assertThat(tripOf("In seconds\n" + TRIPS, "--rtt-unit=s")).isEqualTo(10_500);
        run(TRIPS.replace("20", "20 km"), PRICES).refused("line 3, column 3", "unit is unknown");
    }

    @Test
    void aUnitOutsideTheHeadingsIsNotOverlooked() throws IOException {
        run("# seconds\n" + TRIPS, PRICES).refused("line 1, column 1", "--rtt-unit");
        run(TRIPS.replace("rtt\n", "rtt\n,,s\n"), PRICES).refused("line 2, column 3", "--rtt-unit");
        run(TRIPS + "All in microseconds", PRICES).refused("line 5, column 1", "--rtt-unit");
        run(TRIPS, "Per TB\n" + PRICES.replace("price", "EUR"), "--exchange-rate=EUR=1")
                .refused("--egress-unit");
        run(TRIPS, PRICES.replace("price", "price per 100 GB")).refused("line 1, column 2", "no known unit");
    }

    @Test
    void refusesWhatWouldBeMisread() throws IOException {
        run(TRIPS.replace("10.5", "10,5"), PRICES).refused("line 2, column 4", "more cells");
        run("from,to,rtt,remark\na,b,10,5,\na,c,20,\nb,c,30,", PRICES).refused("line 2", "more cells");
        run(",a,b,c\na,0,1,2\nb,0,3\nc,0", PRICES).refused("line 3, column 2", "is 0");
        run(TRIPS.replace("20", "-20"), PRICES).refused("line 3, column 3", "from 0 to 60000");
        run(TRIPS.replace("rtt", "cost"), PRICES).refused("no column seems to hold a round trip");
        run(TRIPS.replace("30", "n/a"), PRICES).refused("trips.csv: no round trip between b and c");
        run(TRIPS, "to,a,b\na,,1\nb,2,").refused("line 1, column 1", "from/to");
        run(TRIPS, "src,dest,cost\na,,1\nb,,2").refused("line 2, column 2", "name is missing");
        run("", PRICES).refused("trips.csv: the table is empty");
    }

    @Test
    void namesTheSitesThatOneTableLacks() throws IOException {
        String prices = PRICES.replace("c,", "d,");

        run(TRIPS, prices).refused("trips.csv has c", "prices.csv has d", "--common", "--sites");
        run(TRIPS, prices, "--sites=a,e").refused("'e'");
        assertThat(run(TRIPS, prices, "--common").topology().siteNames()).containsExactly("a", "b");
        assertThat(run(TRIPS, prices, "--sites=B,a*").topology().siteNames()).containsExactly("b", "a");
    }

    @Test
    void keepsCloudNamesAndReportsThoseItChanges() throws IOException {
        Outcome outcome = run("from,to,ms\naws:us-east-1,São Paulo,9", "site,price\nSAO PAULO,1\nAWS:us-east-1,2");

        assertThat(outcome.topology().siteNames()).containsExactly("aws:us-east-1", "sao-paulo");
        assertThat(outcome.err()).contains("'São Paulo' is sao-paulo");
        run(TRIPS.replace("c,20", "東京 1,20"), PRICES).refused("line 3, column 2", "cannot be made a site's name");
    }

    private double tripOf(String trips, String... options) throws IOException {
        return run(
                        trips,
                        "site,price\na,1\nb,1\nc,1",
                        Stream.concat(Stream.of("--common"), Stream.of(options)).toArray(String[]::new))
                .topology()
                .roundTripMs("a", "b");
    }

    private Outcome run(String trips, String prices, String... options) throws IOException {
        return run(trips.getBytes(UTF_8), prices, options);
    }

    private Outcome run(byte[] trips, String prices, String... options) throws IOException {
        List<String> arguments = new ArrayList<>(List.of(
                "topology",
                "--rtt=" + Files.write(folder.resolve("trips.csv"), trips),
                "--egress=" + Files.writeString(folder.resolve("prices.csv"), prices)));
        arguments.addAll(List.of(options));
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int exitCode = Main.run(new PrintWriter(out), new PrintWriter(err), arguments.toArray(String[]::new));
        return new Outcome(exitCode, out.toString(), err.toString());
    }
}
