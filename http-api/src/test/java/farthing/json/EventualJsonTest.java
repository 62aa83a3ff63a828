package farthing.json;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import farthing.protocols.policy.EventualSettings;
import farthing.protocols.policy.Policy;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EventualJsonTest {
    @Test
    void eachAttributeGetsItsWindowAndThresholdAndAllSurviveWriting() {
        Policy policy = read("""
                "attributes": ["User", "x-amz-meta-topic"], "budgetUsdPerMonth": 5, "idleSeconds": 60,
                "popularity": {"threshold": 7, "byAttribute": {"user": {"windowSeconds": 9}}}""");

        assertThat(policy.attributes())
                .containsExactly(
                        new EventualSettings.Attribute("user", 9, 7),
                        new EventualSettings.Attribute("topic", 86_400, 7));
        assertThat(PolicyJson.read(Json.pretty(PolicyJson.write(policy)).getBytes(UTF_8)))
                .isEqualTo(policy);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            "attributes": ["a b"]                           | attributes has 'a b'
            "attributes": ["a", "A"]                        | attributes names 'a' twice
            "popularity": {"threshold": 0}                  | popularity.threshold must be
            "popularity": {"byAttribute": {"a": {}}}        | popularity.byAttribute.a is not among
            "extraReplicas": 1.5                            | extraReplicas must be
            "extraReplicas": 1, "slo": {"getMeanMs": 9}     | extraReplicas is steered
            "slo": {"getMs": 9}                             | slo.getMs cannot be promised
            "layout": {"protocol": "abd", "sites": ["a"]}   | layout is for linearizable
            "objective": "throughput"                       | objective must be cost
            """)
    void aMistakeIsNamed(String fields, String complaint) {
        assertThatThrownBy(() -> read(fields)).hasMessageContaining(complaint);
    }

    private static Policy read(String fields) {
        return PolicyJson.read(("{\"kind\": \"eventual\", " + fields + "}").getBytes(UTF_8));
    }
}
