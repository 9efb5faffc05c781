package android.content.pm;

/** The manifest's {@code <application>}, and where the app is installed. */
public class ApplicationInfo extends PackageItemInfo {
    public String className;
    public String processName;
    public String permission;
    public int theme;
    public int flags;
    public boolean enabled = true;
    public int minSdkVersion;
    public int targetSdkVersion;
    public int uid;
    public String sourceDir;
    public String publicSourceDir;
    public String dataDir;
    public String deviceProtectedDataDir;
    public String nativeLibraryDir;

    public ApplicationInfo() {}
}
