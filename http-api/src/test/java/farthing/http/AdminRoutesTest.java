package farthing.http;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import farthing.http.RawClient.Received;
import farthing.json.Json;
import farthing.protocols.link.FaultRule;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AdminRoutesTest extends ServerFixture {
    private static final String CODED = "{\"layout\": {\"protocol\": \"cas\", \"k\": 2, \"sites\": "
            + Json.pretty(Json.array(FakeAdmin.SITES)) + "}}";
    private static final String WORKLOAD =
            "\"workload\": {\"requestsPerSecond\": 10, \"readRatio\": 0.5, \"objectBytes\": 1000, \"objects\": 1000}";

    @Test
    void theClusterListsItsNodes() throws IOException {
        JsonNode cluster = call("GET /_/cluster").json();

        assertThat(cluster.get("self").asText()).isEqualTo("0000000000000001");
        assertThat(cluster.at("/nodes/2")).isEqualTo(Json.parse("""
                {"id": "0000000000000003", "site": "%s", "address": "127.0.0.1:7002", "status": "down",
                 "state": "active", "voter": true}""".formatted(FakeAdmin.SITES.get(2))));
    }

    @Test
    void aPutAnswersAsAGetDoes() throws IOException {
        Received created =
                send("PUT /_/buckets/new", "{" + WORKLOAD + "}", "Content-Type: application/x-www-form-urlencoded");

        assertThat(created.status()).isEqualTo(200);
        assertThat(created.json()).isEqualTo(call("GET /_/buckets/new").json());
        assertThat(created.json().at("/predicted/usdPerMonth").asDouble()).isPositive();
        assertThat(call("GET /_/buckets/box").json().get("predicted").isNull()).isTrue();
        assertThat(call("GET /_/buckets").json().findValuesAsText("name")).containsExactly("box", "new");
        assertThat(send("PUT /_/buckets/new", CODED, "If-None-Match: *").error())
                .isEqualTo("412 PreconditionFailed");
        assertThat(send("PUT /_/buckets/new", CODED, "If-Match: *").error()).isEqualTo("501 NotImplemented");
        assertThat(call("DELETE /_/buckets/new").status()).isEqualTo(200);
        assertThat(call("GET /_/buckets/new").error()).isEqualTo("404 NoSuchBucket");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "PUT /_/topology",
                "DELETE /_/nodes/0000000000000001",
                "DELETE /_/faults",
                "POST /_/tenants/ann/keys",
                "PUT /_/tenants/ann/buckets/box",
                "PUT /_/cache",
                "DELETE /_/buckets/box"
            })
    void noChangeIgnoresACondition(String request) throws IOException {
        assertThat(send(request, "", "If-Match: \"x\"").error()).isEqualTo("501 NotImplemented");
        assertThat(send(request, "", "If-None-Match: *").error()).isEqualTo("501 NotImplemented");
    }

    @Test
    void aPlanComesWithBaselinesThatNoBucketKeeps() throws IOException {
        JsonNode plan = send("POST /_/plan", "{" + WORKLOAD + "}").json();
        JsonNode bucket = send("PUT /_/buckets/new", "{" + WORKLOAD + "}").json();

        assertThat(plan.get("baselines").fieldNames())
                .toIterable()
                .containsExactly("textbookAbd", "textbookCas", "fullReplication", "nearestReplicas");
        assertThat(bucket.get("predicted")).isEqualTo(plan.get("predicted"));
        assertThat(bucket.has("baselines")).isFalse();
    }

    @Test
    void aMoveShowsItsProgress() throws IOException {
        assertThat(send("PUT /_/buckets/box", CODED).json().get("moving").asBoolean())
                .isTrue();
        admin.startMove("box", 1);

        assertThat(call("GET /_/buckets/box").json().get("progress"))
                .isEqualTo(Json.parse("{\"groups\": 6, \"groupsDone\": 0, \"keys\": 10, \"keysSwept\": 5}"));
        JsonNode groups = call("GET /_/buckets/box/groups").json().get("groups");
        assertThat(groups.at("/0/state").asText()).isEqualTo("stable");
        assertThat(groups.at("/0/manager").isNull()).isTrue();
        assertThat(groups.at("/1/state").asText()).isEqualTo("moving");
        assertThat(groups.at("/1/from/layout/protocol").asText()).isEqualTo("abd");
        assertThat(groups.at("/1/layout/protocol").asText()).isEqualTo("cas");
        assertThat(groups.at("/1/nodes")).hasSize(3);

        admin.finishMove("box");
        JsonNode moved = call("GET /_/buckets/box").json();
        assertThat(moved.get("moving").asBoolean()).isFalse();
        assertThat(moved.get("epoch").asInt()).isEqualTo(3);
        assertThat(moved.has("progress")).isFalse();
    }

    @ParameterizedTest
    @ValueSource(strings = {"PUT /_/buckets/new", "POST /_/plan"})
    void aBadPolicyIsRefusedWithItsCause(String request) throws IOException {
        assertThat(send(request, "{\"tolerat\": 1}").body()).contains("InvalidArgument", "tolerat");
        assertThat(send(request, "{").error()).isEqualTo("400 InvalidArgument");
        assertThat(send(request, "{\"tolerate\": 2}").error()).isEqualTo("400 NoLayout");
        assertThat(call(request, "Content-Length: 3000000").error()).isEqualTo("400 EntityTooLarge");
        assertThat(admin.catalog().orElseThrow().buckets()).containsOnlyKeys("box");
    }

    @Test
    void aNodeDrainsUntilItIsForgotten() throws IOException {
        call("DELETE /box");

        assertThat(call("DELETE /_/nodes/0000000000000002").status()).isEqualTo(202);
        assertThat(call("GET /_/cluster").json().at("/nodes/1/state").asText()).isEqualTo("draining");
        admin.finishDrain();
        assertThat(call("DELETE /_/nodes/0000000000000002").error()).isEqualTo("404 NoSuchNode");
        assertThat(call("DELETE /_/nodes/0000000000000003").status()).isEqualTo(200);
        assertThat(call("DELETE /_/nodes/0000000000000001").error()).isEqualTo("409 OperationAborted");
        assertThat(call("DELETE /_/nodes/tokyo").error()).isEqualTo("404 NoSuchNode");
    }

    @Test
    void theTopologyIsReplacedUnlessItLeavesOutASiteInUse() throws IOException {
        JsonNode topology = call("GET /_/topology").json();
        ((ObjectNode) topology.at("/sites/0")).put("egressUsdPerGb", 0.5);

        assertThat(send("PUT /_/topology", Json.pretty(topology)).status()).isEqualTo(200);
        assertThat(send("PUT /_/topology", """
                        {"sites": [{"name": "moon", "egressUsdPerGb": 1, "storageUsdPerGbMonth": 1}]}""").error()).isEqualTo("409 OperationAborted");
        assertThat(call("GET /_/topology").json()).isEqualTo(topology);
    }

    @Test
    void faultRulesAreStrict() throws IOException {
        send("PUT /_/faults", "{\"rules\": [{\"drop\": 0.5, \"delayMs\": 20}]}");
        for (String rule : List.of("{\"drop\": 2}", "{\"delayMs\": 30001}", "{\"dorp\": 1}", "{\"to\": \"moon\"}")) {
            assertThat(send("PUT /_/faults", "{\"rules\": [" + rule + "]}").error())
                    .isEqualTo("400 InvalidArgument");
        }
        assertThat(send("PUT /_/faults", "{\"rules\": [" + "{},".repeat(256) + "{}]}")
                        .status())
                .isEqualTo(400);

        assertThat(admin.faults()).containsExactly(new FaultRule("*", "*", 0.5, 0, 20, null));
        assertThat(call("GET /_/faults").json().at("/rules/0/delayMs").asInt()).isEqualTo(20);
        admin.ready = false;
        assertThat(call("DELETE /_/faults").json().get("rules")).isEmpty();
        admin.faultsAllowed = false;
        assertThat(send("PUT /_/faults", "{\"rules\": [{}]}").error()).isEqualTo("403 AccessDenied");
        assertThat(admin.faults()).isEmpty();
    }

    @Test
    void unknownRoutesAndMethodsAreToldApart() throws IOException {
        assertThat(call("GET /_/nothing").error()).isEqualTo("404 NoSuchRoute");
        assertThat(call("GET /_/buckets/box/nothing").error()).isEqualTo("404 NoSuchRoute");
        Received wrongMethod = call("POST /_/buckets/box");
        assertThat(wrongMethod.error()).isEqualTo("405 MethodNotAllowed");
        assertThat(wrongMethod.header("allow")).isEqualTo("GET, PUT, DELETE");
    }
}
