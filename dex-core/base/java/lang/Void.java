package java.lang;

/** Stands for {@code void}. */
public final class Void {
    @SuppressWarnings("unchecked")
    public static final Class<Void> TYPE = (Class<Void>) jdk.internal.reflect.Types.resolve(null, "V");

    private Void() {}
}
