package java.lang;

/** An object did not fit the type of an array. */
public class ArrayStoreException extends RuntimeException {
    private static final long serialVersionUID = -4522193890499838241L;

    public ArrayStoreException() {}

    public ArrayStoreException(String message) {
        super(message);
    }
}
