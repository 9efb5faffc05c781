package java.util;

/** {@code Arrays.asList(strings).toArray()} is a {@code String[]}, as it was up to Java 8. */
final class Arrays$ArrayListPatch {
    private Arrays$ArrayListPatch() {}

    public static Object[] toArray(Object self) {
        return get_a(self).clone();
    }

    private static native Object[] get_a(Object self);
}
