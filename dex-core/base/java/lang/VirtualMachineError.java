package java.lang;

/** The VM cannot go on as asked. */
public abstract class VirtualMachineError extends Error {
    private static final long serialVersionUID = 4161983926571568670L;

    public VirtualMachineError() {}

    public VirtualMachineError(String message) {
        super(message);
    }

    public VirtualMachineError(Throwable cause) {
        super(cause);
    }

    public VirtualMachineError(String message, Throwable cause) {
        super(message, cause);
    }
}
