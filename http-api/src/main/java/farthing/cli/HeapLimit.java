package farthing.cli;

import com.sun.management.HotSpotDiagnosticMXBean;
import com.sun.management.VMOption;
import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import javax.management.NotificationEmitter;

/**
 * Keeps the heap modest when Java was started without a limit. Left alone, the collector takes up to a quarter of the
 * machine's memory to save itself time, and a jar cannot carry its own -Xmx.
 */
final class HeapLimit {
    private static final long WANTED_BYTES = 640 << 20;

    private long limitBytes = WANTED_BYTES;

    private HeapLimit() {}

    static void applyUnlessGiven() {
        HotSpotDiagnosticMXBean options = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
        if (options == null || options.getVMOption("MaxHeapSize").getOrigin() != VMOption.Origin.ERGONOMIC) {
            return;
        }
        HeapLimit limit = new HeapLimit();
        for (GarbageCollectorMXBean collector : ManagementFactory.getGarbageCollectorMXBeans()) {
            if (collector instanceof NotificationEmitter emitter) {
                emitter.addNotificationListener((collected, unused) -> limit.shrinkIfOver(), null, null);
            }
        }
        options.setVMOption("MinHeapFreeRatio", "20");
        options.setVMOption("MaxHeapFreeRatio", "60");
    }

    /** The heap grows at a collection, so this runs before the new space is touched. Only a full one gives it back. */
    private synchronized void shrinkIfOver() {
        if (Runtime.getRuntime().totalMemory() > limitBytes) {
            System.gc();
            // A load that really needs more is given more, rather than one full collection after another.
            limitBytes = Math.max(WANTED_BYTES, Runtime.getRuntime().totalMemory() * 5 / 4);
        }
    }
}
