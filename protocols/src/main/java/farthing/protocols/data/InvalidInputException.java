package farthing.protocols.data;

/** What a user gave cannot be used. The message names the cause and is shown to them as it is. */
public class InvalidInputException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public InvalidInputException(String message) {
        super(message);
    }
}
