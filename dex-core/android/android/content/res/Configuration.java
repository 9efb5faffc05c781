package android.content.res;

import android.os.LocaleList;
import android.text.TextUtils;
import android.util.DisplayMetrics;
import java.util.Locale;
import jdk.internal.android.Device;

/** What chooses among the variants of resources. */
public final class Configuration {
    public float fontScale;
    public int mcc;
    public int mnc;
    public Locale locale;
    public int screenLayout;
    public int orientation;
    public int uiMode;
    public int screenWidthDp;
    public int screenHeightDp;
    public int smallestScreenWidthDp;
    public int densityDpi;

    public Configuration() {}

    public Configuration(Configuration other) {
        setTo(other);
    }

    static Configuration ofDevice(DisplayMetrics screen) {
        Configuration device = new Configuration();
        device.fontScale = 1;
        device.locale = Device.locale();
        device.screenLayout = SCREENLAYOUT_SIZE_NORMAL | SCREENLAYOUT_LONG_YES | SCREENLAYOUT_LAYOUTDIR_LTR
                | SCREENLAYOUT_ROUND_NO;
        device.orientation = ORIENTATION_PORTRAIT;
        device.uiMode = UI_MODE_TYPE_NORMAL | UI_MODE_NIGHT_NO;
        device.screenWidthDp = (int) (screen.widthPixels / screen.density);
        device.screenHeightDp = (int) (screen.heightPixels / screen.density);
        device.smallestScreenWidthDp = Math.min(device.screenWidthDp, device.screenHeightDp);
        device.densityDpi = screen.densityDpi;
        return device;
    }

    public void setTo(Configuration other) {
        fontScale = other.fontScale;
        mcc = other.mcc;
        mnc = other.mnc;
        locale = other.locale;
        screenLayout = other.screenLayout;
        orientation = other.orientation;
        uiMode = other.uiMode;
        screenWidthDp = other.screenWidthDp;
        screenHeightDp = other.screenHeightDp;
        smallestScreenWidthDp = other.smallestScreenWidthDp;
        densityDpi = other.densityDpi;
    }

    public LocaleList getLocales() {
        return locale == null ? new LocaleList() : new LocaleList(locale);
    }

    public void setLocale(Locale locale) {
        this.locale = locale;
    }

    /** Only the first counts. */
    public void setLocales(LocaleList locales) {
        locale = locales == null ? null : locales.get(0);
    }

    public boolean isNightModeActive() {
        return (uiMode & UI_MODE_NIGHT_MASK) == UI_MODE_NIGHT_YES;
    }

    public int getLayoutDirection() {
        return TextUtils.getLayoutDirectionFromLocale(locale);
    }
}
