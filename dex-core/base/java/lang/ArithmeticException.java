package java.lang;

/** An integer was divided by zero, or an exact operation overflowed. */
public class ArithmeticException extends RuntimeException {
    private static final long serialVersionUID = 2256477558314496007L;

    public ArithmeticException() {}

    public ArithmeticException(String message) {
        super(message);
    }
}
