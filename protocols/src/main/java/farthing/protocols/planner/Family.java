package farthing.protocols.planner;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * The placements of one shape that can meet the targets.
 *
 * @param floor the least sum of a placement's floors for GETs and PUTs
 */
record Family(Shape shape, List<Placement> placements, double floor) {
    static List<Family> group(List<Placement> placements) {
        Map<Shape, List<Placement>> byShape = placements.stream()
                .collect(Collectors.groupingBy(Placement::shape, LinkedHashMap::new, Collectors.toList()));
        List<Family> families = new ArrayList<>();
        byShape.forEach((shape, members) -> {
            double floor = members.stream()
                    .mapToDouble(placement -> placement.getFloor() + placement.putFloor())
                    .min()
                    .orElseThrow();
            families.add(new Family(shape, members, floor));
        });
        return families;
    }
}
