package android.app;

import android.content.pm.ActivityInfo;
import android.content.pm.ApplicationInfo;
import android.content.pm.ComponentInfo;
import android.content.pm.PackageInfo;
import android.content.pm.PackageItemInfo;
import android.content.pm.PackageManager;
import android.content.pm.ProviderInfo;
import android.content.pm.ServiceInfo;
import android.content.pm.Signature;
import android.content.pm.SigningInfo;
import android.os.Build;
import android.os.Bundle;
import android.os.Process;
import android.util.TypedValue;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import jdk.internal.android.Apk;
import jdk.internal.android.Device;
import jdk.internal.android.Element;
import jdk.internal.android.NotSuppliedError;
import jdk.internal.android.ResourceEntry;

/** The application's manifest, and the descriptions that a package manager makes of it. */
final class AppManifest {
    // The resources that define Android's attributes.
    private static final int THEME = 0x01010000;
    private static final int LABEL = 0x01010001;
    private static final int ICON = 0x01010002;
    private static final int NAME = 0x01010003;
    private static final int PERMISSION = 0x01010006;
    private static final int SHARED_USER_ID = 0x0101000b;
    private static final int HAS_CODE = 0x0101000c;
    private static final int ENABLED = 0x0101000e;
    private static final int DEBUGGABLE = 0x0101000f;
    private static final int EXPORTED = 0x01010010;
    private static final int PROCESS = 0x01010011;
    private static final int AUTHORITIES = 0x01010018;
    private static final int GRANT_URI_PERMISSIONS = 0x0101001b;
    private static final int VALUE = 0x01010024;
    private static final int RESOURCE = 0x01010025;
    private static final int MIN_SDK = 0x0101020c;
    private static final int VERSION_CODE = 0x0101021b;
    private static final int VERSION_NAME = 0x0101021c;
    private static final int TARGET_SDK = 0x01010270;
    private static final int MAX_SDK = 0x01010271;
    private static final int TEST_ONLY = 0x01010272;
    private static final int ALLOW_BACKUP = 0x01010280;
    private static final int LARGE_HEAP = 0x0101035a;
    private static final int SUPPORTS_RTL = 0x010103af;
    private static final int EXTRACT_NATIVE_LIBS = 0x010104ea;
    private static final int USES_CLEARTEXT_TRAFFIC = 0x010104ec;
    private static final int VERSION_CODE_MAJOR = 0x01010576;

    private static AppManifest instance;

    final String packageName;
    private final Element root;
    /** Null if the manifest has none, as is {@link #sdk}. */
    private final Element application;
    private final Element sdk;

    private AppManifest(Element root) {
        this.root = root;
        packageName = packageOf(root);
        application = first(root.childrenNamed("application"));
        sdk = first(root.childrenNamed("uses-sdk"));
    }

    static synchronized AppManifest get() {
        if (instance == null) {
            instance = new AppManifest(Element.read("AndroidManifest.xml"));
        }
        return instance;
    }

    private static String packageOf(Element root) {
        for (Element.Attribute attribute : root.attributes) {
            if (attribute.namespace().isEmpty() && attribute.name().equals("package") && attribute.raw() != null) {
                return attribute.raw();
            }
        }
        throw new NotSuppliedError("the APK's manifest names no package");
    }

    private static Element first(List<Element> elements) {
        return elements.isEmpty() ? null : elements.get(0);
    }

    /** The app's own subclass of {@link Application}, or null. */
    String applicationClass() {
        return className(application);
    }

    PackageInfo packageInfo(long flags) {
        PackageInfo info = new PackageInfo();
        info.packageName = packageName;
        info.versionCode = number(root, VERSION_CODE, 0);
        info.versionCodeMajor = number(root, VERSION_CODE_MAJOR, 0);
        info.versionName = text(root, VERSION_NAME, null);
        info.sharedUserId = text(root, SHARED_USER_ID, null);
        info.firstInstallTime = Device.longNumber("dexlift.install_time_ms");
        info.lastUpdateTime = info.firstInstallTime;
        info.applicationInfo = applicationInfo(flags);
        if ((flags & PackageManager.GET_SIGNATURES) != 0) {
            SigningInfo signing = signingInfo();
            // Code from before keys could be rotated goes on seeing the first.
            info.signatures = signing.hasPastSigningCertificates()
                    ? new Signature[] {signing.getSigningCertificateHistory()[0]}
                    : signing.getApkContentsSigners();
        }
        if ((flags & PackageManager.GET_SIGNING_CERTIFICATES) != 0) {
            info.signingInfo = signingInfo();
        }
        if ((flags & PackageManager.GET_PERMISSIONS) != 0) {
            info.requestedPermissions = arrayOrNull(requestedPermissions(), new String[0]);
        }
        if ((flags & PackageManager.GET_ACTIVITIES) != 0) {
            info.activities = arrayOrNull(activities(flags), new ActivityInfo[0]);
        }
        if ((flags & PackageManager.GET_RECEIVERS) != 0) {
            info.receivers = arrayOrNull(receivers(flags), new ActivityInfo[0]);
        }
        if ((flags & PackageManager.GET_SERVICES) != 0) {
            info.services = arrayOrNull(services(flags), new ServiceInfo[0]);
        }
        if ((flags & PackageManager.GET_PROVIDERS) != 0) {
            info.providers = arrayOrNull(providers(flags), new ProviderInfo[0]);
        }
        return info;
    }

    private static <T> T[] arrayOrNull(List<T> items, T[] empty) {
        return items.isEmpty() ? null : items.toArray(empty);
    }

    SigningInfo signingInfo() {
        return new SigningInfo(signatures(false), signatures(true));
    }

    private static Signature[] signatures(boolean wantsHistory) {
        byte[][] certificates = Apk.certificates(Build.VERSION.SDK_INT, wantsHistory);
        Signature[] signatures = new Signature[certificates.length];
        for (int i = 0; i < signatures.length; i++) {
            signatures[i] = new Signature(certificates[i]);
        }
        return signatures;
    }

    List<String> requestedPermissions() {
        Set<String> names = new LinkedHashSet<>();
        for (Element child : root.children) {
            boolean isRequest = child.name != null && child.name.startsWith("uses-permission");
            if (isRequest && number(child, MAX_SDK, Integer.MAX_VALUE) >= Build.VERSION.SDK_INT) {
                names.add(text(child, NAME, null));
            }
        }
        return new ArrayList<>(names);
    }

    ApplicationInfo applicationInfo(long flags) {
        ApplicationInfo info = new ApplicationInfo();
        describe(application, info, flags);
        info.className = info.name;
        info.processName = processName(application, packageName);
        info.permission = text(application, PERMISSION, null);
        info.theme = reference(application, THEME);
        info.enabled = isSet(application, ENABLED, true);
        info.minSdkVersion = number(sdk, MIN_SDK, 1);
        info.targetSdkVersion = number(sdk, TARGET_SDK, info.minSdkVersion);
        info.flags = applicationFlags(info.targetSdkVersion);
        info.uid = Process.myUid();
        info.sourceDir = Device.value("dexlift.apk_path");
        info.publicSourceDir = info.sourceDir;
        String granted = Device.value("dexlift.data_dir");
        info.dataDir = granted != null ? granted : "/data/user/0/" + packageName;
        info.deviceProtectedDataDir = info.dataDir;
        info.nativeLibraryDir = info.dataDir + "/lib";
        return info;
    }

    private int applicationFlags(int targetSdk) {
        boolean allowsCleartext = targetSdk < Build.VERSION_CODES.P;
        return ApplicationInfo.FLAG_INSTALLED
                | ApplicationInfo.FLAG_ALLOW_CLEAR_USER_DATA
                | flag(HAS_CODE, true, ApplicationInfo.FLAG_HAS_CODE)
                | flag(DEBUGGABLE, false, ApplicationInfo.FLAG_DEBUGGABLE)
                | flag(TEST_ONLY, false, ApplicationInfo.FLAG_TEST_ONLY)
                | flag(ALLOW_BACKUP, true, ApplicationInfo.FLAG_ALLOW_BACKUP)
                | flag(LARGE_HEAP, false, ApplicationInfo.FLAG_LARGE_HEAP)
                | flag(SUPPORTS_RTL, false, ApplicationInfo.FLAG_SUPPORTS_RTL)
                | flag(EXTRACT_NATIVE_LIBS, true, ApplicationInfo.FLAG_EXTRACT_NATIVE_LIBS)
                | flag(USES_CLEARTEXT_TRAFFIC, allowsCleartext, ApplicationInfo.FLAG_USES_CLEARTEXT_TRAFFIC);
    }

    private int flag(int attribute, boolean byDefault, int bit) {
        return isSet(application, attribute, byDefault) ? bit : 0;
    }

    List<ActivityInfo> activities(long flags) {
        List<ActivityInfo> all = activityLike("activity", flags);
        all.addAll(activityLike("activity-alias", flags));
        return all;
    }

    List<ActivityInfo> receivers(long flags) {
        return activityLike("receiver", flags);
    }

    private List<ActivityInfo> activityLike(String tag, long flags) {
        List<ActivityInfo> all = new ArrayList<>();
        for (Element element : components(tag, flags)) {
            ActivityInfo info = describeComponent(element, new ActivityInfo(), flags);
            info.permission = text(element, PERMISSION, info.applicationInfo.permission);
            info.theme = reference(element, THEME);
            all.add(info);
        }
        return all;
    }

    List<ServiceInfo> services(long flags) {
        List<ServiceInfo> all = new ArrayList<>();
        for (Element element : components("service", flags)) {
            ServiceInfo info = describeComponent(element, new ServiceInfo(), flags);
            info.permission = text(element, PERMISSION, info.applicationInfo.permission);
            all.add(info);
        }
        return all;
    }

    List<ProviderInfo> providers(long flags) {
        List<ProviderInfo> all = new ArrayList<>();
        for (Element element : components("provider", flags)) {
            ProviderInfo info = describeComponent(element, new ProviderInfo(), flags);
            info.authority = text(element, AUTHORITIES, null);
            info.grantUriPermissions = isSet(element, GRANT_URI_PERMISSIONS, false);
            all.add(info);
        }
        return all;
    }

    private List<Element> components(String tag, long flags) {
        List<Element> found = new ArrayList<>();
        if (application == null) {
            return found;
        }
        boolean wantsDisabled = (flags & PackageManager.MATCH_DISABLED_COMPONENTS) != 0;
        for (Element element : application.childrenNamed(tag)) {
            if (wantsDisabled || isSet(element, ENABLED, true)) {
                found.add(element);
            }
        }
        return found;
    }

    private <T extends ComponentInfo> T describeComponent(Element element, T info, long flags) {
        describe(element, info, flags);
        info.applicationInfo = applicationInfo(flags);
        info.processName = processName(element, info.applicationInfo.processName);
        info.enabled = isSet(element, ENABLED, true);
        info.exported = isSet(element, EXPORTED, !element.childrenNamed("intent-filter").isEmpty());
        return info;
    }

    private void describe(Element element, PackageItemInfo info, long flags) {
        info.packageName = packageName;
        info.name = className(element);
        info.icon = reference(element, ICON);
        info.labelRes = reference(element, LABEL);
        if (info.labelRes == 0) {
            info.nonLocalizedLabel = text(element, LABEL, null);
        }
        if (element != null && (flags & PackageManager.GET_META_DATA) != 0) {
            info.metaData = metaData(element);
        }
    }

    /** Null if there is none. */
    private static Bundle metaData(Element owner) {
        List<Element> items = owner.childrenNamed("meta-data");
        if (items.isEmpty()) {
            return null;
        }
        Bundle bundle = new Bundle();
        for (Element item : items) {
            String name = text(item, NAME, null);
            int resource = reference(item, RESOURCE);
            if (resource != 0) {
                bundle.putInt(name, resource);
            } else {
                put(bundle, name, resolved(item, VALUE));
            }
        }
        return bundle;
    }

    /** Android leaves out a value of any other type. */
    private static void put(Bundle bundle, String name, TypedValue value) {
        if (value == null) {
            return;
        }
        if (value.type == TypedValue.TYPE_STRING) {
            bundle.putString(name, value.string.toString());
        } else if (value.type == TypedValue.TYPE_INT_BOOLEAN) {
            bundle.putBoolean(name, value.data != 0);
        } else if (value.type == TypedValue.TYPE_FLOAT) {
            bundle.putFloat(name, value.getFloat());
        } else if (isNumber(value)) {
            bundle.putInt(name, value.data);
        }
    }

    private String className(Element element) {
        String name = text(element, NAME, "");
        if (name.isEmpty()) {
            return null;
        }
        if (name.startsWith(".")) {
            return packageName + name;
        }
        return name.contains(".") ? name : packageName + '.' + name;
    }

    private String processName(Element element, String byDefault) {
        String name = text(element, PROCESS, byDefault);
        return name.startsWith(":") ? packageName + name : name;
    }

    /** The resource that an attribute names, or 0. */
    private static int reference(Element element, int attribute) {
        TypedValue value = element == null ? null : element.value(attribute);
        return value != null && value.type == TypedValue.TYPE_REFERENCE ? value.data : 0;
    }

    /** The value of an attribute, or of the resource that it names. */
    private static TypedValue resolved(Element element, int attribute) {
        int id = reference(element, attribute);
        if (id != 0) {
            return ResourceEntry.resolve(id, null);
        }
        return element == null ? null : element.value(attribute);
    }

    private static String text(Element element, int attribute, String byDefault) {
        TypedValue value = resolved(element, attribute);
        CharSequence text = value == null ? null : value.coerceToString();
        return text == null ? byDefault : text.toString();
    }

    private static int number(Element element, int attribute, int byDefault) {
        TypedValue value = resolved(element, attribute);
        return value != null && isNumber(value) ? value.data : byDefault;
    }

    private static boolean isSet(Element element, int attribute, boolean byDefault) {
        return number(element, attribute, byDefault ? 1 : 0) != 0;
    }

    private static boolean isNumber(TypedValue value) {
        return value.type >= TypedValue.TYPE_FIRST_INT && value.type <= TypedValue.TYPE_LAST_INT;
    }
}
