package farthing.http.admin;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import farthing.http.FakeAdmin;
import farthing.http.auth.Gate;
import farthing.json.Json;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class OpenApiTest {
    @Test
    void itDescribesEveryAdminRouteAndNoOther() {
        FakeAdmin admin = new FakeAdmin();
        AdminRoutes routes = new AdminRoutes(
                null, admin, new Gate(admin, Optional.empty(), java.time.Clock.systemUTC()), null, Duration.ZERO);
        JsonNode description = Json.parse(Pages.openApi().body().utf8String());

        assertThat(description
                        .path("paths")
                        .propertyStream()
                        .filter(path -> path.getKey().startsWith(AdminRoutes.PREFIX))
                        .flatMap(path -> path.getValue()
                                .propertyStream()
                                .filter(method -> !method.getKey().equals("parameters"))
                                .map(method -> method.getKey().toUpperCase(Locale.ROOT) + " "
                                        + path.getKey()
                                                .substring(AdminRoutes.PREFIX.length())
                                                .replaceAll("\\{\\w+}", "*"))))
                .containsExactlyInAnyOrderElementsOf(routes.operations());
        assertThat(description.findValuesAsText("$ref"))
                .isNotEmpty()
                .allMatch(reference -> description.at(reference.substring(1)).isObject());
    }
}
