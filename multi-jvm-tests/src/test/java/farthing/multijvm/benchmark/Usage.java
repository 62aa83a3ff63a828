package farthing.multijvm.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import farthing.multijvm.harness.Await;
import farthing.multijvm.harness.Disk;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;

/** What a process uses, as Linux reports it. */
record Usage(ProcessHandle process) {
    long residentMegabytes() {
        return status("VmRSS:") / 1_000;
    }

    long peakMegabytes() {
        return status("VmHWM:") / 1_000;
    }

    long threads() {
        return status("Threads:");
    }

    long openFiles() {
        return requireNonNull(Path.of("/proc", Long.toString(process.pid()), "fd")
                        .toFile()
                        .list())
                .length;
    }

    /** It has Java collect all garbage first. */
    long liveHeapMegabytes() {
        try {
            Process histogram = new ProcessBuilder(
                            Path.of(System.getProperty("java.home"), "bin", "jcmd")
                                    .toString(),
                            "-J-XX:TieredStopAtLevel=1",
                            Long.toString(process.pid()),
                            "GC.class_histogram")
                    .start();
            String table = new String(histogram.getInputStream().readAllBytes(), UTF_8).strip();
            return Long.parseLong(table.substring(table.lastIndexOf(' ') + 1)) / 1_000_000;
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    double percentOfACoreOver(Duration time) {
        Duration before = processorTime();
        Await.pause(time);
        return 100.0 * processorTime().minus(before).toMillis() / time.toMillis();
    }

    Duration processorTime() {
        return process.info().totalCpuDuration().orElseThrow();
    }

    private long status(String field) {
        return Disk.read(Path.of("/proc", Long.toString(process.pid()), "status"))
                .lines()
                .filter(line -> line.startsWith(field))
                .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")))
                .findFirst()
                .orElseThrow();
    }
}
