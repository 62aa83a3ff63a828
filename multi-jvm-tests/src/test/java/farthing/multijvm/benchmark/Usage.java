package farthing.multijvm.benchmark;

import farthing.multijvm.harness.Await;
import farthing.multijvm.harness.Disk;
import java.nio.file.Path;
import java.time.Duration;

/** What a process uses, as Linux reports it. */
record Usage(ProcessHandle process) {
    long residentMegabytes() {
        return statusKilobytes("VmRSS:") / 1_000;
    }

    long peakMegabytes() {
        return statusKilobytes("VmHWM:") / 1_000;
    }

    double percentOfACoreOver(Duration time) {
        Duration before = processorTime();
        Await.pause(time);
        return 100.0 * processorTime().minus(before).toMillis() / time.toMillis();
    }

    private Duration processorTime() {
        return process.info().totalCpuDuration().orElseThrow();
    }

    private long statusKilobytes(String field) {
        return Disk.read(Path.of("/proc", Long.toString(process.pid()), "status"))
                .lines()
                .filter(line -> line.startsWith(field))
                .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")))
                .findFirst()
                .orElseThrow();
    }
}
