package jdk.internal.android;

import android.os.Build;
import android.util.DisplayMetrics;
import android.util.TypedValue;
import java.util.Locale;

/** The variant of a resource that the device takes. */
public final class ResourceEntry {
    private static final int FRAMEWORK_PACKAGE = 0x01;
    private static final int DYNAMIC_REFERENCE = 0x07;
    /** Android follows no more references than this. */
    private static final int MAX_REFERENCES = 20;
    private static final int HEADER = 3;
    private static final int ITEM = 3;

    private final int id;
    /** As {@link Apk#resource} gives them. */
    private final int[] codes;

    private ResourceEntry(int id, int[] codes) {
        this.id = id;
        this.codes = codes;
    }

    /** Null if there is none. A null locale is the device's, which is looked at only if the resource has variants. */
    public static ResourceEntry find(int id, Locale chosen) {
        checkPackage(id);
        int[] codes = Apk.resource(id, "en", "US", Build.VERSION_CODES.UPSIDE_DOWN_CAKE, DisplayMetrics.DENSITY_DEFAULT);
        if (codes == null || codes[1] != 0) {
            Locale locale = chosen != null ? chosen : Device.locale();
            int density = Device.number("ro.sf.lcd_density");
            codes = Apk.resource(id, locale.getLanguage(), locale.getCountry(), Build.VERSION.SDK_INT, density);
        }
        return codes == null ? null : new ResourceEntry(id, codes);
    }

    public static void checkPackage(int id) {
        if (id >>> 24 == FRAMEWORK_PACKAGE) {
            throw new NotSuppliedError("Android's own resources are not supplied: 0x" + Integer.toHexString(id));
        }
    }

    /** The value that a resource comes to when references are followed, or null if one leads nowhere. */
    public static TypedValue resolve(int id, Locale locale) {
        ResourceEntry entry = find(id, locale);
        return entry == null ? null : follow(entry.value(), locale);
    }

    /** The same, starting from a value. A bag's value is a reference to itself, and ends the search. */
    public static TypedValue follow(TypedValue value, Locale locale) {
        for (int step = 0; step < MAX_REFERENCES; step++) {
            if (value.type != TypedValue.TYPE_REFERENCE || value.data == 0) {
                break;
            }
            ResourceEntry entry = find(value.data, locale);
            if (entry == null) {
                return null;
            }
            value = entry.value();
            if (entry.isBag()) {
                break;
            }
        }
        return value;
    }

    public boolean isBag() {
        return codes[2] != 0;
    }

    public TypedValue value() {
        return isBag() ? typed(TypedValue.TYPE_REFERENCE, id) : item(0);
    }

    public int size() {
        return (codes.length - HEADER) / ITEM;
    }

    public int key(int index) {
        return codes[HEADER + ITEM * index];
    }

    public TypedValue item(int index) {
        int at = HEADER + ITEM * index;
        return typed(codes[at + 1], codes[at + 2]);
    }

    private TypedValue typed(int type, int data) {
        TypedValue value = new TypedValue();
        value.type = type == DYNAMIC_REFERENCE ? TypedValue.TYPE_REFERENCE : type;
        value.data = data;
        value.resourceId = id;
        value.assetCookie = codes[0] + 1;
        if (type == TypedValue.TYPE_STRING) {
            value.string = Apk.resourceString(codes[0], data);
        }
        return value;
    }
}
