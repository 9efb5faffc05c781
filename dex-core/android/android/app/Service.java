package android.app;

import android.content.ContextWrapper;

/** A service, only as a context: nothing starts or binds it. */
public abstract class Service extends ContextWrapper {
    public Service() {
        super(null);
    }

    public Application getApplication() {
        return ActivityThread.currentApplication();
    }

    public void onCreate() {}

    public void onDestroy() {}
}
