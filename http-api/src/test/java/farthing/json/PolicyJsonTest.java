package farthing.json;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import farthing.protocols.data.InvalidInputException;
import farthing.protocols.data.Key;
import farthing.protocols.layout.Layout;
import farthing.protocols.layout.Quorums;
import farthing.protocols.policy.Piloting;
import farthing.protocols.policy.Policy;
import farthing.protocols.policy.Slo;
import farthing.protocols.policy.Workload;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PolicyJsonTest {
    @Test
    void anEmptyBodyAndTheSupportedDefaultsAreTheDefaultPolicy() {
        for (String text :
                List.of("", " \r\n", "{}", "{'kind':'linearizable','objective':'cost','cache':false,'slo':null}")) {
            assertThat(read(text)).isEqualTo(Policy.DEFAULT);
        }
    }

    @Test
    void everyFieldIsReadAndWrittenBack() {
        Policy policy = read("""
                {'tolerate':0,'slo':{'getMs':1,'putMs':2.5,'getMeanMs':3,'putMeanMs':4},'adaptSeconds':5,
                 'workload':{'requestsPerSecond':6,'readRatio':0.7,'objectBytes':8,'objects':9e9,'clients':{'a':2}},
                 'layout':{'protocol':'abd','sites':['b','a'],'read':1,'write':2},
                 'overrides':{'é/ü':{'read':2,'write':1}},'allowedSites':['a','b']}""");

        assertThat(policy)
                .isEqualTo(new Policy(
                        0,
                        new Slo(1.0, 2.5, 3.0, 4.0),
                        new Workload(6, 0.7, 8, 9_000_000_000L, Map.of("a", 2.0)),
                        new Layout.Abd(List.of("b", "a"), 1, 2),
                        Map.of(Key.of("é/ü"), new Quorums(2, 1)),
                        List.of("a", "b"),
                        5));
        assertThat(read(Json.pretty(PolicyJson.write(policy)))).isEqualTo(policy);
        assertThat(PolicyJson.write(Policy.DEFAULT)).isEmpty();
    }

    @Test
    void omittedQuorumSizesAreSafeAndTolerateTheMost() {
        for (int size = 1; size <= 9; size++) {
            List<String> sites =
                    IntStream.range(0, size).mapToObj(site -> "s" + site).toList();
            assertThat(layout(sites, "'protocol':'abd'")).isEqualTo(new Layout.Abd(sites, size / 2 + 1, size / 2 + 1));
            assertThat(layout(sites, "'protocol':'abd','read':1")).isEqualTo(new Layout.Abd(sites, 1, size));
            for (int k = 1; k <= size; k++) {
                Layout coded = layout(sites, "'protocol':'cas','k':" + k);
                assertThat(coded.tolerates()).isEqualTo((size - k) / 2);
                assertThat(LayoutJson.read(Fields.of(LayoutJson.write(coded), "the layout")))
                        .isEqualTo(coded);
                assertThat(layout(sites, "'protocol':'cas','query':1,'k':" + k).largestQuorum())
                        .isEqualTo(size);
            }
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            []                                    | the policy must be an object
            {'tolerat':1}                         | unknown field 'tolerat'
            {'slo':{'getms':1}}                   | unknown field 'slo.getms'
            {'tolerate':-1}                       | tolerate must be a whole number from 0
            {'tolerate':1.5}                      | but is 1.5
            {'tolerate':18446744073709551617}     | but is 18446744073709551617
            {'tolerate':'1'}                      | but is the string '1'
            {'slo':{'putMs':1e999}}               | slo.putMs must be a number
            {'workload':{'readRatio':1}}          | workload.requestsPerSecond is missing
            {'workload':{'requestsPerSecond':1,'readRatio':90}} | workload.readRatio must be a number from 0 to 1
            {'allowedSites':['a',1]}              | allowedSites[1] must be a string
            {'allowedSites':['a','a']}            | names 'a' twice
            {'adaptSeconds':0}                    | adaptSeconds must be
            {'overrides':{'':{}}}                 | is not a key
            {'overrides':{'k':{'read':1}}}        | overrides.k.write is missing
            {'layout':{'protocol':'raft'}}        | layout.protocol must be abd or cas
            {'layout':{'protocol':'cas','sites':['a']}}       | layout.k is missing
            {'layout':{'protocol':'abd','sites':['a'],'k':1}} | unknown field 'layout.k'
            {'layout':{'protocol':'abd','sites':['a','b'],'read':1,'write':1}} | R + W > N
            {'kind':'strong'}                     | kind must be linearizable or
            {'attributes':['user']}               | attributes needs "kind": "eventual"
            {'kind':'eventual','attributes':['a','A']}        | names 'a' twice
            {'kind':'eventual','slo':{'getMs':9}}             | cannot be promised
            {'kind':'eventual','extraReplicas':2}             | extraReplicas must be a number from 0 to 1
            {'objective':'speed'}                 | objective must be cost or throughput
            {'tuner':{'mode':'off'}}              | tuner needs "objective": "throughput"
            {'objective':'throughput','autopilot':{}} | autopilot plans for cost
            {'objective':'throughput','tuner':{'topKeys':0}} | tuner.topKeys must be a whole number from 1 to 512
            {'ttlSeconds':5}                      | ttlSeconds needs "kind": "cache"
            {'kind':'cache','tolerate':1}         | tolerate must be 0
            {'kind':'cache','slo':{}}             | slo is not for a cache bucket
            {'kind':'cache','origin':'file:/a'}   | origin must be an http or https URL
            {'kind':'cache','origin':'http://a/b/../c'}       | origin must be an http or https URL
            {'kind':'cache','spillTo':'A'}        | spillTo names no bucket
            {'workload':{'cacheHitRate':1}}       | workload.cacheHitRate needs
            """)
    void aMistakeIsNamed(String text, String cause) {
        assertThatThrownBy(() -> read(text))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining(cause);
    }

    private static Layout layout(List<String> sites, String fields) {
        return read("{'layout':{'sites':" + Json.array(sites) + "," + fields + "}}")
                .layout();
    }

    private static Policy read(String singleQuoted) {
        return PolicyJson.read(singleQuoted.replace('\'', '"').getBytes(UTF_8));
    }

    @Test
    void theAutopilotsFieldsComeBackAndTheirMistakesAreNamed() {
        String forecast = """
        {"autopilot": {"mode": "recommend", "horizonSeconds": 60, "forecast": {"start": "%s",
         "workload": {"requestsPerSecond": 1, "readRatio": 1, "objectBytes": 2, "objects": 3}}}}""";

        Policy policy =
                PolicyJson.read(forecast.formatted("1970-01-01T01:00:05+01:00").getBytes(UTF_8));

        assertThat(policy.autopilot())
                .isEqualTo(new Piloting(
                        Piloting.Mode.RECOMMEND, 60, new Piloting.Forecast(5_000, new Workload(1, 1, 2, 3, Map.of()))));
        assertThat(PolicyJson.read(PolicyJson.write(policy).toString().getBytes(UTF_8)))
                .isEqualTo(policy);
        assertThatThrownBy(() ->
                        PolicyJson.read(forecast.formatted("2030-01-31 18:00").getBytes(UTF_8)))
                .hasMessageContainingAll("autopilot.forecast.start", "with its zone");
    }
}
