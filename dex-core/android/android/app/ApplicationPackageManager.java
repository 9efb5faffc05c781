package android.app;

import android.content.ComponentName;
import android.content.pm.ActivityInfo;
import android.content.pm.ApplicationInfo;
import android.content.pm.ComponentInfo;
import android.content.pm.PackageInfo;
import android.content.pm.PackageManager;
import android.content.pm.ProviderInfo;
import android.content.pm.ServiceInfo;
import android.content.pm.Signature;
import android.content.res.Resources;
import android.os.Process;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.List;
import jdk.internal.android.Device;
import jdk.internal.android.NotSuppliedError;

/** The package manager of a device on which only the application is installed. */
public final class ApplicationPackageManager extends PackageManager {
    ApplicationPackageManager() {}

    /** The application goes by the name in its manifest, and by any that a stub has given its context. */
    private static boolean isOwn(String name) {
        AppManifest manifest = AppManifest.get();
        if (manifest.packageName.equals(name) || ContextImpl.INSTANCE.getPackageName().equals(name)) {
            return true;
        }
        if (Boolean.parseBoolean(Device.value("dexlift.has_other_packages"))) {
            throw new NotSuppliedError("nothing is known of the package " + name);
        }
        return false;
    }

    private static AppManifest manifest(String name) throws NameNotFoundException {
        if (!isOwn(name)) {
            throw new NameNotFoundException(name);
        }
        return AppManifest.get();
    }

    private static <T extends ComponentInfo> T named(ComponentName name, List<T> all) throws NameNotFoundException {
        for (T component : all) {
            if (name.getClassName().equals(component.name)) {
                return component;
            }
        }
        throw new NameNotFoundException(name.toString());
    }

    @Override
    public PackageInfo getPackageInfo(String name, int flags) throws NameNotFoundException {
        return manifest(name).packageInfo(flags);
    }

    @Override
    public ApplicationInfo getApplicationInfo(String name, int flags) throws NameNotFoundException {
        return manifest(name).applicationInfo(flags);
    }

    @Override
    public ActivityInfo getActivityInfo(ComponentName name, int flags) throws NameNotFoundException {
        return named(name, manifest(name.getPackageName()).activities(flags));
    }

    @Override
    public ActivityInfo getReceiverInfo(ComponentName name, int flags) throws NameNotFoundException {
        return named(name, manifest(name.getPackageName()).receivers(flags));
    }

    @Override
    public ServiceInfo getServiceInfo(ComponentName name, int flags) throws NameNotFoundException {
        return named(name, manifest(name.getPackageName()).services(flags));
    }

    @Override
    public ProviderInfo getProviderInfo(ComponentName name, int flags) throws NameNotFoundException {
        return named(name, manifest(name.getPackageName()).providers(flags));
    }

    @Override
    public ProviderInfo resolveContentProvider(String authority, int flags) {
        for (ProviderInfo provider : AppManifest.get().providers(flags)) {
            if (provider.authority != null && Arrays.asList(provider.authority.split(";")).contains(authority)) {
                return provider;
            }
        }
        return null;
    }

    @Override
    public PackageInfo getPackageArchiveInfo(String path, int flags) {
        if (!path.equals(ContextImpl.INSTANCE.getPackageCodePath())) {
            throw new NotSuppliedError("getPackageArchiveInfo reads only the app's own APK, and not " + path);
        }
        return AppManifest.get().packageInfo(flags);
    }

    @Override
    public String[] getPackagesForUid(int uid) {
        String name = getNameForUid(uid);
        return name == null ? null : new String[] {name};
    }

    @Override
    public String getNameForUid(int uid) {
        return uid == Process.myUid() ? ContextImpl.INSTANCE.getPackageName() : null;
    }

    @Override
    public String getInstallerPackageName(String name) {
        if (!isOwn(name)) {
            throw new IllegalArgumentException("Unknown package: " + name);
        }
        String installer = Device.value("dexlift.installer");
        return installer.isEmpty() ? null : installer;
    }

    @Override
    public int checkPermission(String permission, String name) {
        boolean isRequested = isOwn(name) && AppManifest.get().requestedPermissions().contains(permission);
        boolean isGranted = isRequested && Boolean.parseBoolean(Device.value("dexlift.grants_permissions"));
        return isGranted ? PERMISSION_GRANTED : PERMISSION_DENIED;
    }

    @Override
    public int checkSignatures(String first, String second) {
        return isOwn(first) && isOwn(second) ? SIGNATURE_MATCH : SIGNATURE_UNKNOWN_PACKAGE;
    }

    @Override
    public boolean hasSigningCertificate(String name, byte[] certificate, int type) {
        Signature[] history = isOwn(name) ? AppManifest.get().signingInfo().getSigningCertificateHistory() : null;
        if (history == null) {
            return false;
        }
        for (Signature signature : history) {
            byte[] own = signature.toByteArray();
            if (Arrays.equals(certificate, type == CERT_INPUT_SHA256 ? sha256(own) : own)) {
                return true;
            }
        }
        return false;
    }

    private static byte[] sha256(byte[] bytes) {
        try {
            return MessageDigest.getInstance("SHA-256").digest(bytes);
        } catch (NoSuchAlgorithmException e) {
            throw new AssertionError(e);
        }
    }

    @Override
    public Resources getResourcesForApplication(String name) throws NameNotFoundException {
        manifest(name);
        return ContextImpl.INSTANCE.getResources();
    }

    @Override
    public CharSequence getText(String name, int id, ApplicationInfo info) {
        return isOwn(name) ? ContextImpl.INSTANCE.getResources().getText(id, null) : null;
    }
}
