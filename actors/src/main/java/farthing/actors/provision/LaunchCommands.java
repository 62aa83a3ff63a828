package farthing.actors.provision;

import java.time.Duration;
import java.util.List;

/**
 * The programs, with their arguments, that launch and stop a cache-only node.
 *
 * @param stop empty if ending the launch command is enough
 */
public record LaunchCommands(List<String> launch, List<String> stop, Duration patience) {
    public static final List<String> PLACEHOLDERS = List.of("{id}", "{site}", "{seeds}", "{java}", "{jar}");
}
