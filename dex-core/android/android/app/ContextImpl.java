package android.app;

import android.content.ContentResolver;
import android.content.Context;
import android.content.SharedPreferences;
import android.content.pm.ApplicationInfo;
import android.content.pm.PackageManager;
import android.content.res.AssetManager;
import android.content.res.Resources;
import java.io.File;
import java.util.HashMap;
import java.util.Map;
import jdk.internal.android.Device;
import jdk.internal.android.NotSuppliedError;

/** The context that the application and its components wrap. */
public final class ContextImpl extends Context {
    public static final ContextImpl INSTANCE = new ContextImpl();

    private final Map<String, SharedPreferences> preferences = new HashMap<>();
    private final PackageManager packageManager = new ApplicationPackageManager();
    private final Resources resources = new Resources(new AssetManager(), null, null);
    private final ContentResolver contentResolver = new ContentResolver(this) {};
    private ApplicationInfo applicationInfo;

    private ContextImpl() {}

    @Override
    public Context getApplicationContext() {
        return ActivityThread.currentApplication();
    }

    @Override
    public String getPackageName() {
        return AppManifest.get().packageName;
    }

    @Override
    public PackageManager getPackageManager() {
        return packageManager;
    }

    @Override
    public synchronized ApplicationInfo getApplicationInfo() {
        if (applicationInfo == null) {
            applicationInfo = AppManifest.get().applicationInfo(0);
        }
        return applicationInfo;
    }

    @Override
    public Resources getResources() {
        return resources;
    }

    @Override
    public AssetManager getAssets() {
        return resources.getAssets();
    }

    @Override
    public ClassLoader getClassLoader() {
        return ClassLoader.getSystemClassLoader();
    }

    @Override
    public ContentResolver getContentResolver() {
        return contentResolver;
    }

    @Override
    public Object getSystemService(String name) {
        throw new NotSuppliedError("the system service \"" + name + "\" is not supplied;"
                + " a stub of android.content.Context.getSystemService can return a stand-in");
    }

    @Override
    public synchronized SharedPreferences getSharedPreferences(String name, int mode) {
        SharedPreferences found = preferences.get(name);
        if (found == null) {
            found = new SharedPreferencesImpl();
            preferences.put(name, found);
        }
        return found;
    }

    @Override
    public synchronized boolean deleteSharedPreferences(String name) {
        preferences.remove(name);
        return true;
    }

    @Override
    public File getDataDir() {
        String folder = Device.value("dexlift.data_dir");
        if (folder == null) {
            throw new NotSuppliedError("the app's private files need a folder: grant one with --dir PATH");
        }
        return new File(folder);
    }

    @Override
    public int checkSelfPermission(String permission) {
        return packageManager.checkPermission(permission, getPackageName());
    }
}
