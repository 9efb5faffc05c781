package android.app;

import android.content.ComponentCallbacks2;
import android.content.ContextWrapper;
import android.content.res.Configuration;
import android.os.Bundle;

/** There are no activities and no changes of configuration, so the callbacks that are registered are never called. */
public class Application extends ContextWrapper implements ComponentCallbacks2 {
    public Application() {
        super(null);
    }

    public static String getProcessName() {
        return ActivityThread.currentProcessName();
    }

    public void onCreate() {}

    public void onTerminate() {}

    @Override
    public void onConfigurationChanged(Configuration configuration) {}

    @Override
    public void onLowMemory() {}

    @Override
    public void onTrimMemory(int level) {}

    public void registerActivityLifecycleCallbacks(ActivityLifecycleCallbacks callbacks) {}

    public void unregisterActivityLifecycleCallbacks(ActivityLifecycleCallbacks callbacks) {}

    public interface ActivityLifecycleCallbacks {
        void onActivityCreated(Activity activity, Bundle state);

        void onActivityStarted(Activity activity);

        void onActivityResumed(Activity activity);

        void onActivityPaused(Activity activity);

        void onActivityStopped(Activity activity);

        void onActivitySaveInstanceState(Activity activity, Bundle state);

        void onActivityDestroyed(Activity activity);
    }
}
