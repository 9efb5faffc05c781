package android.content.pm;

/** What a manifest and a signature say of a package. An array is null if it is empty, or was not asked for. */
public class PackageInfo {
    public String packageName;
    public int versionCode;
    public int versionCodeMajor;
    public String versionName;
    public String sharedUserId;
    public long firstInstallTime;
    public long lastUpdateTime;
    public ApplicationInfo applicationInfo;
    public Signature[] signatures;
    public SigningInfo signingInfo;
    public String[] requestedPermissions;
    public ActivityInfo[] activities;
    public ActivityInfo[] receivers;
    public ServiceInfo[] services;
    public ProviderInfo[] providers;

    public PackageInfo() {}

    public long getLongVersionCode() {
        return (long) versionCodeMajor << 32 | versionCode & 0xffffffffL;
    }

    public void setLongVersionCode(long code) {
        versionCodeMajor = (int) (code >> 32);
        versionCode = (int) code;
    }
}
