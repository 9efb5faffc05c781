package jdk.internal.misc;

/** HotSpot's archive of ready-made classes and objects, of which there is none here. */
public final class CDS {
    private CDS() {}

    public static void initializeFromArchive(Class<?> type) {}

    /** Orders {@code Set.of} and {@code Map.of}. It is fixed, so that two runs of a program can be compared. */
    public static long getRandomSeedForDumping() {
        return 0x5DEECE66DL;
    }

    public static boolean isSharingEnabled() {
        return false;
    }

    public static boolean isUsingArchive() {
        return false;
    }

    public static boolean isDumpingArchive() {
        return false;
    }

    public static boolean isDumpingStaticArchive() {
        return false;
    }

    public static boolean isSingleThreadVM() {
        return false;
    }
}
