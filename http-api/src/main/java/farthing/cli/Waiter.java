package farthing.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** Asks a node again and again until some work is done. On a terminal it keeps one line of progress up to date. */
final class Waiter {
    private static final Duration PAUSE = Duration.ofMillis(250);
    private static final Duration MAX_OUTAGE = Duration.ofSeconds(60);
    private static final int BAR_CELLS = 30;

    private final PrintWriter terminal;
    private final boolean drawing;
    private int drawnCharacters;

    Waiter(PrintWriter terminal, boolean drawing) {
        this.terminal = terminal;
        this.drawing = drawing;
    }

    static String bar(double fraction) {
        int filled = (int) (fraction * BAR_CELLS);
        return "[" + "#".repeat(filled) + ".".repeat(BAR_CELLS - filled) + "]";
    }

    /** The first answer that shows the work done. */
    JsonNode await(Supplier<JsonNode> ask, Predicate<JsonNode> isDone, Function<JsonNode, String> progress) {
        long lastAnswerNanos = System.nanoTime();
        try {
            while (true) {
                try {
                    JsonNode answer = ask.get();
                    if (isDone.test(answer)) {
                        return answer;
                    }
                    lastAnswerNanos = System.nanoTime();
                    draw(progress.apply(answer));
                } catch (AdminClient.UnavailableException outage) {
                    if (System.nanoTime() - lastAnswerNanos > MAX_OUTAGE.toNanos()) {
                        throw new CommandException("stopped waiting, though the work goes on: " + outage.getMessage());
                    }
                    draw("The node is not answering; trying again");
                }
                Thread.sleep(PAUSE.toMillis());
            }
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            throw new CommandException("interrupted");
        } finally {
            draw("");
        }
    }

    void draw(String line) {
        if (drawing) {
            terminal.print("\r" + line + " ".repeat(Math.max(0, drawnCharacters - line.length())) + "\r");
            terminal.flush();
            drawnCharacters = line.length();
        }
    }
}
