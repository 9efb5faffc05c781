package jdk.internal.android;

/** The application's APK, with its splits. A file that is damaged, or needed and absent, is a {@link NotSuppliedError}. */
public final class Apk {
    private Apk() {}

    /** Where the base APK was loaded from. */
    public static native String path();

    /** The contents of an entry, or null. */
    public static native byte[] read(String name);

    /** What follows the prefix in the name of each entry that has it. */
    public static native String[] names(String prefix);

    /**
     * The events of a binary XML file, or null. Each is its type, followed for a text by its string, and for a start
     * tag by its line, namespace, name and count of attributes. Each attribute is then a namespace, name, resource, raw
     * text, type and data. A string is an index in {@link #xmlStrings}, or -1.
     */
    public static native int[] xmlEvents(String name);

    public static native String[] xmlStrings(String name);

    /**
     * The variant of a resource that suits a device, or null. It is the index of its table, whether there are other
     * variants, whether it is a bag, and then the key, type and data of each item.
     */
    public static native int[] resource(int id, String language, String region, int sdk, int density);

    public static native String resourceString(int table, int index);

    /** The package, type and name, or null. */
    public static native String[] resourceName(int id);

    /** The number of a resource, or 0. */
    public static native int resourceId(String packageName, String type, String name);

    /** The certificate of each signer; or those that the one signer has had, if its key was rotated. */
    public static native byte[][] certificates(int sdk, boolean wantsHistory);

    /** The first folder that the program was granted, or null. */
    static native String grantedFolder();
}
