package android.content;

import android.app.Activity;
import android.app.Application;
import android.app.ContextImpl;
import android.app.Service;
import android.content.pm.ApplicationInfo;
import android.content.pm.PackageManager;
import android.content.res.AssetManager;
import android.content.res.Resources;
import java.io.File;

/** Passes each question on to another context. */
public class ContextWrapper extends Context {
    private Context mBase;

    public ContextWrapper(Context base) {
        mBase = base;
    }

    protected void attachBaseContext(Context base) {
        if (mBase != null) {
            throw new IllegalStateException("Base context already set");
        }
        mBase = base;
    }

    public Context getBaseContext() {
        return base();
    }

    /** No system attaches the components, so they have the application's context from the start. */
    private Context base() {
        boolean isComponent = this instanceof Application || this instanceof Activity || this instanceof Service;
        return mBase == null && isComponent ? ContextImpl.INSTANCE : mBase;
    }

    @Override
    public Context getApplicationContext() {
        return base().getApplicationContext();
    }

    @Override
    public String getPackageName() {
        return base().getPackageName();
    }

    @Override
    public PackageManager getPackageManager() {
        return base().getPackageManager();
    }

    @Override
    public ApplicationInfo getApplicationInfo() {
        return base().getApplicationInfo();
    }

    @Override
    public Resources getResources() {
        return base().getResources();
    }

    @Override
    public AssetManager getAssets() {
        return base().getAssets();
    }

    @Override
    public ClassLoader getClassLoader() {
        return base().getClassLoader();
    }

    @Override
    public ContentResolver getContentResolver() {
        return base().getContentResolver();
    }

    @Override
    public Object getSystemService(String name) {
        return base().getSystemService(name);
    }

    @Override
    public SharedPreferences getSharedPreferences(String name, int mode) {
        return base().getSharedPreferences(name, mode);
    }

    @Override
    public boolean deleteSharedPreferences(String name) {
        return base().deleteSharedPreferences(name);
    }

    @Override
    public File getDataDir() {
        return base().getDataDir();
    }

    @Override
    public int checkSelfPermission(String permission) {
        return base().checkSelfPermission(permission);
    }
}
