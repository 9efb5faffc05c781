package java.lang;

/** Calls were nested too deeply. */
public class StackOverflowError extends VirtualMachineError {
    private static final long serialVersionUID = 8609175038441759607L;

    public StackOverflowError() {}

    public StackOverflowError(String message) {
        super(message);
    }
}
