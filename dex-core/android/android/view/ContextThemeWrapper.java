package android.view;

import android.content.Context;
import android.content.ContextWrapper;

/** What an activity extends. There are no themes. */
public class ContextThemeWrapper extends ContextWrapper {
    public ContextThemeWrapper() {
        super(null);
    }

    public ContextThemeWrapper(Context base, int theme) {
        super(base);
    }
}
