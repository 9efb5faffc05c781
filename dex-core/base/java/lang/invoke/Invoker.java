package java.lang.invoke;

/**
 * The code of a handle that is often called. For each list of letters the VM writes a subclass, which declares an abstract
 * {@code call} with those types. The {@link Tracer} writes subclasses of that.
 */
abstract class Invoker {
    /** With the invoker itself, that is as many as a method may have. */
    static final int MAX_PARAMETERS = 254;

    /** Opens the boxes, calls {@code call}, and boxes the result. */
    abstract Object run(Object[] args) throws Throwable;

    /** {@code letters} has that of each parameter, and then that of the result. */
    static native Class<?> classFor(String letters);
}
