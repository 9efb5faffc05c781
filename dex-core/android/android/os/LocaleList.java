package android.os;

import android.text.TextUtils;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import jdk.internal.android.Device;

/** Locales in order of preference, each once. */
public final class LocaleList {
    private final List<Locale> locales = new ArrayList<>();

    public LocaleList(Locale... given) {
        for (int i = 0; i < given.length; i++) {
            if (given[i] == null) {
                throw new NullPointerException("list[" + i + "] is null");
            }
            if (!locales.contains(given[i])) {
                locales.add(given[i]);
            }
        }
    }

    public static LocaleList getEmptyLocaleList() {
        return new LocaleList();
    }

    public static LocaleList getDefault() {
        return new LocaleList(Locale.getDefault(), Device.locale());
    }

    public static LocaleList getAdjustedDefault() {
        return getDefault();
    }

    public static LocaleList forLanguageTags(String list) {
        String[] tags = TextUtils.isEmpty(list) ? new String[0] : list.split(",");
        Locale[] parsed = new Locale[tags.length];
        for (int i = 0; i < tags.length; i++) {
            parsed[i] = Locale.forLanguageTag(tags[i]);
        }
        return new LocaleList(parsed);
    }

    public Locale get(int index) {
        return index >= 0 && index < size() ? locales.get(index) : null;
    }

    public int size() {
        return locales.size();
    }

    public boolean isEmpty() {
        return locales.isEmpty();
    }

    public int indexOf(Locale locale) {
        return locales.indexOf(locale);
    }

    public String toLanguageTags() {
        List<String> tags = new ArrayList<>();
        for (Locale locale : locales) {
            tags.add(locale.toLanguageTag());
        }
        return String.join(",", tags);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof LocaleList list && locales.equals(list.locales);
    }

    @Override
    public int hashCode() {
        return locales.hashCode();
    }

    @Override
    public String toString() {
        return '[' + TextUtils.join(",", locales) + ']';
    }
}
