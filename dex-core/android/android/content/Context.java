package android.content;

import android.content.pm.ApplicationInfo;
import android.content.pm.PackageManager;
import android.content.res.AssetManager;
import android.content.res.Configuration;
import android.content.res.Resources;
import android.os.Handler;
import android.os.Looper;
import android.os.Process;
import java.io.File;
import java.io.FileInputStream;
import java.io.FileNotFoundException;
import java.io.FileOutputStream;
import java.util.concurrent.Executor;

/** The part of a context that an APK and a folder can answer. */
public abstract class Context {
    public Context() {}

    public abstract Context getApplicationContext();

    public abstract String getPackageName();

    public abstract PackageManager getPackageManager();

    public abstract ApplicationInfo getApplicationInfo();

    public abstract Resources getResources();

    public abstract AssetManager getAssets();

    public abstract ClassLoader getClassLoader();

    public abstract ContentResolver getContentResolver();

    public abstract Object getSystemService(String name);

    public abstract SharedPreferences getSharedPreferences(String name, int mode);

    public abstract boolean deleteSharedPreferences(String name);

    public abstract File getDataDir();

    public abstract int checkSelfPermission(String permission);

    public <T> T getSystemService(Class<T> type) {
        return type.cast(getSystemService(type.getName()));
    }

    public String getOpPackageName() {
        return getPackageName();
    }

    public String getAttributionTag() {
        return null;
    }

    public String getPackageCodePath() {
        return getApplicationInfo().sourceDir;
    }

    public String getPackageResourcePath() {
        return getApplicationInfo().publicSourceDir;
    }

    public Looper getMainLooper() {
        return Looper.getMainLooper();
    }

    public Executor getMainExecutor() {
        Handler handler = new Handler(getMainLooper());
        return handler::post;
    }

    public Context createPackageContext(String name, int flags) throws PackageManager.NameNotFoundException {
        getPackageManager().getApplicationInfo(name, 0);
        return this;
    }

    public Context createConfigurationContext(Configuration configuration) {
        Resources own = new Resources(getAssets(), null, configuration);
        return new ContextWrapper(this) {
            @Override
            public Resources getResources() {
                return own;
            }
        };
    }

    /** There is one storage, which is never locked. */
    public Context createDeviceProtectedStorageContext() {
        return this;
    }

    public boolean isDeviceProtectedStorage() {
        return false;
    }

    public boolean isRestricted() {
        return false;
    }

    /** Memory never runs low and the configuration never changes, so they are never called. */
    public void registerComponentCallbacks(ComponentCallbacks callbacks) {}

    public void unregisterComponentCallbacks(ComponentCallbacks callbacks) {}

    public int checkCallingOrSelfPermission(String permission) {
        return checkSelfPermission(permission);
    }

    public int checkPermission(String permission, int pid, int uid) {
        boolean isSelf = uid == Process.myUid();
        return isSelf ? checkSelfPermission(permission) : PackageManager.PERMISSION_DENIED;
    }

    public CharSequence getText(int id) {
        return getResources().getText(id);
    }

    public String getString(int id) {
        return getResources().getString(id);
    }

    public String getString(int id, Object... arguments) {
        return getResources().getString(id, arguments);
    }

    public int getColor(int id) {
        return getResources().getColor(id);
    }

    public File getFilesDir() {
        return privateFolder("files");
    }

    public File getCacheDir() {
        return privateFolder("cache");
    }

    public File getCodeCacheDir() {
        return privateFolder("code_cache");
    }

    public File getNoBackupFilesDir() {
        return privateFolder("no_backup");
    }

    public File getDir(String name, int mode) {
        return privateFolder(plainName("app_" + name));
    }

    public File getExternalFilesDir(String type) {
        return privateFolder(type == null ? "external/files" : "external/files/" + type);
    }

    public File[] getExternalFilesDirs(String type) {
        return new File[] {getExternalFilesDir(type)};
    }

    public File getExternalCacheDir() {
        return privateFolder("external/cache");
    }

    public File[] getExternalCacheDirs() {
        return new File[] {getExternalCacheDir()};
    }

    public File getDatabasePath(String name) {
        return name.startsWith("/") ? new File(name) : new File(privateFolder("databases"), plainName(name));
    }

    public File getFileStreamPath(String name) {
        return new File(getFilesDir(), plainName(name));
    }

    public FileInputStream openFileInput(String name) throws FileNotFoundException {
        return new FileInputStream(getFileStreamPath(name));
    }

    public FileOutputStream openFileOutput(String name, int mode) throws FileNotFoundException {
        return new FileOutputStream(getFileStreamPath(name), (mode & MODE_APPEND) != 0);
    }

    public boolean deleteFile(String name) {
        return getFileStreamPath(name).delete();
    }

    public String[] fileList() {
        String[] names = getFilesDir().list();
        return names != null ? names : new String[0];
    }

    private File privateFolder(String name) {
        File folder = new File(getDataDir(), name);
        folder.mkdirs();
        return folder;
    }

    private static String plainName(String name) {
        if (name.indexOf('/') >= 0) {
            throw new IllegalArgumentException("File " + name + " contains a path separator");
        }
        return name;
    }
}
