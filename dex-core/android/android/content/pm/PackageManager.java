package android.content.pm;

import android.content.ComponentName;
import android.content.res.Resources;
import android.util.AndroidException;

/** The questions that an application can ask about its own package. */
public abstract class PackageManager {
    public PackageManager() {}

    public abstract PackageInfo getPackageInfo(String name, int flags) throws NameNotFoundException;

    public abstract ApplicationInfo getApplicationInfo(String name, int flags) throws NameNotFoundException;

    public abstract ActivityInfo getActivityInfo(ComponentName name, int flags) throws NameNotFoundException;

    public abstract ActivityInfo getReceiverInfo(ComponentName name, int flags) throws NameNotFoundException;

    public abstract ServiceInfo getServiceInfo(ComponentName name, int flags) throws NameNotFoundException;

    public abstract ProviderInfo getProviderInfo(ComponentName name, int flags) throws NameNotFoundException;

    public abstract ProviderInfo resolveContentProvider(String authority, int flags);

    public abstract PackageInfo getPackageArchiveInfo(String path, int flags);

    public abstract String[] getPackagesForUid(int uid);

    public abstract String getNameForUid(int uid);

    public abstract String getInstallerPackageName(String name);

    public abstract int checkPermission(String permission, String name);

    public abstract int checkSignatures(String first, String second);

    public abstract boolean hasSigningCertificate(String name, byte[] certificate, int type);

    public abstract Resources getResourcesForApplication(String name) throws NameNotFoundException;

    public abstract CharSequence getText(String name, int id, ApplicationInfo info);

    public PackageInfo getPackageInfo(String name, PackageInfoFlags flags) throws NameNotFoundException {
        return getPackageInfo(name, (int) flags.getValue());
    }

    public ApplicationInfo getApplicationInfo(String name, ApplicationInfoFlags flags) throws NameNotFoundException {
        return getApplicationInfo(name, (int) flags.getValue());
    }

    public ActivityInfo getActivityInfo(ComponentName name, ComponentInfoFlags flags) throws NameNotFoundException {
        return getActivityInfo(name, (int) flags.getValue());
    }

    public ActivityInfo getReceiverInfo(ComponentName name, ComponentInfoFlags flags) throws NameNotFoundException {
        return getReceiverInfo(name, (int) flags.getValue());
    }

    public ServiceInfo getServiceInfo(ComponentName name, ComponentInfoFlags flags) throws NameNotFoundException {
        return getServiceInfo(name, (int) flags.getValue());
    }

    public ProviderInfo getProviderInfo(ComponentName name, ComponentInfoFlags flags) throws NameNotFoundException {
        return getProviderInfo(name, (int) flags.getValue());
    }

    public Resources getResourcesForApplication(ApplicationInfo info) throws NameNotFoundException {
        return getResourcesForApplication(info.packageName);
    }

    public CharSequence getApplicationLabel(ApplicationInfo info) {
        return info.loadLabel(this);
    }

    public static class NameNotFoundException extends AndroidException {
        private static final long serialVersionUID = 1;

        public NameNotFoundException() {}

        public NameNotFoundException(String name) {
            super(name);
        }
    }

    public static class Flags {
        private final long value;

        protected Flags(long value) {
            this.value = value;
        }

        public long getValue() {
            return value;
        }
    }

    public static final class PackageInfoFlags extends Flags {
        private PackageInfoFlags(long value) {
            super(value);
        }

        public static PackageInfoFlags of(long value) {
            return new PackageInfoFlags(value);
        }
    }

    public static final class ApplicationInfoFlags extends Flags {
        private ApplicationInfoFlags(long value) {
            super(value);
        }

        public static ApplicationInfoFlags of(long value) {
            return new ApplicationInfoFlags(value);
        }
    }

    public static final class ComponentInfoFlags extends Flags {
        private ComponentInfoFlags(long value) {
            super(value);
        }

        public static ComponentInfoFlags of(long value) {
            return new ComponentInfoFlags(value);
        }
    }
}
