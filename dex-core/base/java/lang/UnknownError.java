package java.lang;

/** The VM failed for no known reason. */
public class UnknownError extends VirtualMachineError {
    private static final long serialVersionUID = 2524784860676771849L;

    public UnknownError() {}

    public UnknownError(String message) {
        super(message);
    }
}
