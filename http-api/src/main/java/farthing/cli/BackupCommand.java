package farthing.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import farthing.json.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** Saves the cluster's settings. */
@Command(
        name = "backup",
        description = "Save the topology, policies, tenants and their secrets. Copy objects with any S3 tool.")
final class BackupCommand implements Runnable {
    @Mixin
    private AdminOptions options;

    @Parameters(paramLabel = "FILE", description = "It is replaced, and only its owner can read it.")
    private Path file;

    @Override
    public void run() {
        JsonNode backup = options.connect().get("backup");
        try {
            write(Json.pretty(backup) + "\n");
        } catch (IOException failure) {
            throw new CommandException("cannot write " + file + ": " + UserFile.whyUnwritable(failure));
        }
        ObjectNode counts = RestoreCommand.counts(backup);
        options.print(
                counts,
                out -> out.println(
                        "Saved " + RestoreCommand.inWords(counts) + " to " + Table.printable(file.toString()) + "."));
    }

    /** An earlier backup stays until this one is whole. */
    private void write(String text) throws IOException {
        if (file.toString().equals(UserFile.STANDARD_INPUT) || (Files.exists(file) && !Files.isRegularFile(file))) {
            throw new CommandException(file + " is not a file");
        }
        Path target = Files.exists(file) ? file.toRealPath() : file.toAbsolutePath();
        Path partial = Files.createTempFile(target.getParent(), ".backup", ".partial");
        try {
            Files.writeString(partial, text, StandardOpenOption.WRITE, StandardOpenOption.SYNC);
            Files.move(partial, target, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(partial);
        }
    }
}
