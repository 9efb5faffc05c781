package java.io;

/** A change of {@code java.io.tmpdir} takes effect. */
final class File$TempDirectoryPatch {
    private File$TempDirectoryPatch() {}

    public static File location() {
        return new File(System.getProperty("java.io.tmpdir", "."));
    }
}
