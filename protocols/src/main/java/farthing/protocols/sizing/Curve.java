package farthing.protocols.sizing;

import java.util.ArrayList;
import java.util.List;

/** What a tenant would get at one site from each size of cache. It starts at zero, and is level after its last point. */
public record Curve(List<Point> points) {
    public static final Curve FLAT = new Curve(List.of());

    static final Point ORIGIN = new Point(0, 0, 0);

    /** The utility is the transfer price avoided. */
    public record Point(long bytes, double hitRate, double usdPerMonth) {}

    public Curve {
        points = List.copyOf(points);
    }

    public Point at(long bytes) {
        Point before = ORIGIN;
        for (Point point : points) {
            if (point.bytes >= bytes) {
                double part = (double) (bytes - before.bytes) / (point.bytes - before.bytes);
                return new Point(
                        bytes,
                        before.hitRate + part * (point.hitRate - before.hitRate),
                        before.usdPerMonth + part * (point.usdPerMonth - before.usdPerMonth));
            }
            before = point;
        }
        return new Point(bytes, before.hitRate, before.usdPerMonth);
    }

    /** The least size with this hit rate or, if there is none, with the best. */
    public long bytesFor(double hitRate) {
        Point before = ORIGIN;
        for (Point point : points) {
            if (point.hitRate >= hitRate && point.hitRate > before.hitRate) {
                return before.bytes
                        + (long) Math.ceil((point.bytes - before.bytes)
                                * (hitRate - before.hitRate)
                                / (point.hitRate - before.hitRate));
            }
            before = point;
        }
        return before.bytes;
    }

    /** The upper hull of the utility, on which no step is steeper than the one before. */
    public Curve concave() {
        List<Point> hull = new ArrayList<>(List.of(ORIGIN));
        for (Point point : points) {
            while (hull.size() > 1
                    && gainPerByte(hull.get(hull.size() - 2), hull.get(hull.size() - 1))
                            <= gainPerByte(hull.get(hull.size() - 1), point)) {
                hull.remove(hull.size() - 1);
            }
            hull.add(point);
        }
        return new Curve(hull.subList(1, hull.size()));
    }

    private static double gainPerByte(Point from, Point to) {
        return (to.usdPerMonth - from.usdPerMonth) / (to.bytes - from.bytes);
    }
}
