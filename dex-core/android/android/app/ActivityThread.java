package android.app;

import android.os.Looper;
import android.util.Log;
import jdk.internal.android.NotSuppliedError;

/** Android's hidden holder of the process's {@link Application}. */
public final class ActivityThread {
    // Apps use these two fields by reflection, so they have Android's names.
    private static volatile ActivityThread sCurrentActivityThread = new ActivityThread();
    private Application mInitialApplication;

    private ActivityThread() {}

    public static ActivityThread currentActivityThread() {
        currentApplication();
        return sCurrentActivityThread;
    }

    public static Application currentApplication() {
        return sCurrentActivityThread.getApplication();
    }

    public static String currentPackageName() {
        return ContextImpl.INSTANCE.getPackageName();
    }

    public static String currentOpPackageName() {
        return currentPackageName();
    }

    public static String currentProcessName() {
        return ContextImpl.INSTANCE.getApplicationInfo().processName;
    }

    public String getProcessName() {
        return currentProcessName();
    }

    public Looper getLooper() {
        return Looper.getMainLooper();
    }

    /** An instance of the class that the manifest names. Its constructor has run, and no callback. */
    public synchronized Application getApplication() {
        if (mInitialApplication == null) {
            // The constructor may ask for the application, and then gets this one.
            mInitialApplication = new Application();
            String name = ownClassName();
            if (name != null) {
                construct(name);
            }
        }
        return mInitialApplication;
    }

    /** The lack of a manifest is reported by the methods that answer from it. */
    private static String ownClassName() {
        try {
            return AppManifest.get().applicationClass();
        } catch (NotSuppliedError noManifest) {
            return null;
        }
    }

    private void construct(String name) {
        try {
            Class<?> own = Class.forName(name, true, ClassLoader.getSystemClassLoader());
            mInitialApplication = (Application) own.getConstructor().newInstance();
        } catch (ReflectiveOperationException | LinkageError | ClassCastException failure) {
            Throwable reason = failure.getCause() != null ? failure.getCause() : failure;
            Log.w("dexlift", "a plain Application stands in for " + name + ", which cannot be made: " + reason);
        }
    }
}
