package android.app;

import android.content.ComponentName;
import android.content.SharedPreferences;
import android.os.Bundle;
import android.view.ContextThemeWrapper;

/** An activity, only as a context: it has no window and no life cycle. */
public class Activity extends ContextThemeWrapper {
    public Activity() {}

    public Application getApplication() {
        return ActivityThread.currentApplication();
    }

    public ComponentName getComponentName() {
        return new ComponentName(this, getClass());
    }

    public String getLocalClassName() {
        String prefix = getPackageName() + '.';
        String name = getClass().getName();
        return name.startsWith(prefix) ? name.substring(prefix.length()) : name;
    }

    public SharedPreferences getPreferences(int mode) {
        return getSharedPreferences(getLocalClassName(), mode);
    }

    protected void onCreate(Bundle state) {}
}
