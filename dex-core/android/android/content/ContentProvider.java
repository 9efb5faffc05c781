package android.content;

import android.app.ActivityThread;

/** A provider, only as something that has a context. Nothing queries it. */
public abstract class ContentProvider {
    public ContentProvider() {}

    public abstract boolean onCreate();

    public Context getContext() {
        return ActivityThread.currentApplication();
    }

    public Context requireContext() {
        return getContext();
    }
}
