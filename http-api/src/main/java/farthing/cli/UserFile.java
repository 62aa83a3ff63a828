package farthing.cli;

import farthing.json.TopologyJson;
import farthing.json.UserText;
import farthing.protocols.data.InvalidInputException;
import farthing.protocols.topology.Topology;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads a file that a user named on the command line; "-" is standard input. Errors start with the file's name. */
final class UserFile {
    static final String STANDARD_INPUT = "-";

    private UserFile() {}

    /** Reads the file and hands it to a parser such as {@code PolicyJson::readFile}. */
    static <T> T parse(String name, Function<byte[], T> parser) {
        return parse(name, UserText.MAX_BYTES, parser);
    }

    static <T> T parse(String name, int maxBytes, Function<byte[], T> parser) {
        byte[] content = read(name, maxBytes);
        try {
            return parser.apply(content);
        } catch (InvalidInputException mistake) {
            throw failure(name, String.valueOf(mistake.getMessage()));
        }
    }

    static Topology topologyOrBuiltIn(@Nullable String name) {
        return name == null ? TopologyJson.builtIn() : parse(name, TopologyJson::read);
    }

    /** What messages call the file. */
    static String label(String name) {
        return name.equals(STANDARD_INPUT) ? "standard input" : name;
    }

    static String whyUnwritable(IOException failure) {
        if (failure instanceof NoSuchFileException) {
            return "no such folder";
        }
        return failure instanceof AccessDeniedException ? "permission denied" : String.valueOf(failure.getMessage());
    }

    private static byte[] read(String name, int maxBytes) {
        try {
            if (name.equals(STANDARD_INPUT)) {
                return readBounded(name, System.in, maxBytes);
            }
            Path path = Path.of(name);
            if (Files.isDirectory(path)) {
                throw failure(name, "is a folder, not a file");
            }
            try (InputStream input = Files.newInputStream(path)) {
                return readBounded(name, input, maxBytes);
            }
        } catch (NoSuchFileException missing) {
            throw failure(name, "no such file");
        } catch (AccessDeniedException denied) {
            throw failure(name, "permission denied");
        } catch (FileSystemException unreadable) {
            throw failure(name, "cannot be read: " + unreadable.getReason());
        } catch (IOException | InvalidPathException unreadable) {
            throw failure(name, "cannot be read: " + unreadable.getMessage());
        }
    }

    private static byte[] readBounded(String name, InputStream input, int maxBytes) throws IOException {
        byte[] content = input.readNBytes(maxBytes);
        if (content.length == maxBytes && input.read() >= 0) {
            throw failure(name, "is larger than the limit of " + maxBytes + " bytes");
        }
        return content;
    }

    private static InvalidInputException failure(String name, String cause) {
        return new InvalidInputException(label(name) + ": " + cause);
    }
}
