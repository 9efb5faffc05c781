package java.lang;

/** Reflection used a class or member that is hidden from its caller. */
public class IllegalAccessException extends ReflectiveOperationException {
    private static final long serialVersionUID = 6616958222490762034L;

    public IllegalAccessException() {}

    public IllegalAccessException(String message) {
        super(message);
    }
}
