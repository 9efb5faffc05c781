package java.lang;

/** Lets {@code java.lang.ref} call the protected {@link Object#finalize}. Not for programs. */
public final class Finalization {
    private Finalization() {}

    public static void run(Object object) throws Throwable {
        object.finalize();
    }
}
