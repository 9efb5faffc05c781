package android.content.res;

import android.util.DisplayMetrics;
import android.util.TypedValue;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.Locale;
import jdk.internal.android.Apk;
import jdk.internal.android.Device;
import jdk.internal.android.NotSuppliedError;
import jdk.internal.android.ResourceEntry;

/** The values and files of the APK's resource table. Styled text comes without its styles. */
public class Resources {
    /** The keys of the items of plurals. */
    private static final int OTHER = 0x01000004;
    private static final int ONE = 0x01000006;
    /** The languages whose only plural forms are for exactly one, and for the rest. */
    private static final String ONE_AND_OTHER = " bg da de el en et fi hu nb nl sv sw tr ";
    private static final String OTHER_ONLY = " id in ja ko ms th vi zh ";

    private static Resources system;

    private final AssetManager assets;
    private DisplayMetrics metrics;
    private Configuration configuration;
    /** Null for the device's. */
    private volatile Locale chosenLocale;

    /** Null metrics, or a null configuration, stand for the device's. */
    public Resources(AssetManager assets, DisplayMetrics metrics, Configuration configuration) {
        this.assets = assets;
        updateConfiguration(configuration, metrics);
    }

    /** Of a configuration, only the locale affects the choice of variants. */
    public synchronized void updateConfiguration(Configuration newConfiguration, DisplayMetrics newMetrics) {
        if (newMetrics != null) {
            metrics = newMetrics;
        }
        if (newConfiguration != null && newConfiguration.locale != null) {
            chosenLocale = newConfiguration.locale;
            getConfiguration().setLocale(chosenLocale);
        }
    }

    private Locale locale() {
        return chosenLocale != null ? chosenLocale : Device.locale();
    }

    public static synchronized Resources getSystem() {
        if (system == null) {
            system = new Resources(new AssetManager(), null, null);
        }
        return system;
    }

    public AssetManager getAssets() {
        return assets;
    }

    public synchronized DisplayMetrics getDisplayMetrics() {
        if (metrics == null) {
            metrics = new DisplayMetrics();
            metrics.setToDefaults();
            metrics.widthPixels = Device.number("dexlift.screen.width");
            metrics.heightPixels = Device.number("dexlift.screen.height");
        }
        return metrics;
    }

    public synchronized Configuration getConfiguration() {
        if (configuration == null) {
            configuration = Configuration.ofDevice(getDisplayMetrics());
        }
        return configuration;
    }

    public void getValue(int id, TypedValue out, boolean followsReferences) {
        ResourceEntry entry = ResourceEntry.find(id, chosenLocale);
        TypedValue value = entry == null ? null : entry.value();
        if (value != null && followsReferences) {
            value = ResourceEntry.follow(value, chosenLocale);
        }
        if (value == null) {
            throw notFound("Resource", id);
        }
        out.setTo(value);
    }

    public void getValue(String name, TypedValue out, boolean followsReferences) {
        int id = getIdentifier(name, "string", null);
        if (id == 0) {
            throw new NotFoundException("String resource name " + name);
        }
        getValue(id, out, followsReferences);
    }

    private TypedValue typed(int id, int firstType, int lastType) {
        TypedValue value = new TypedValue();
        getValue(id, value, true);
        if (value.type < firstType || value.type > lastType) {
            String type = Integer.toHexString(value.type);
            throw new NotFoundException("Resource ID #0x" + Integer.toHexString(id) + " type #0x" + type + " is not valid");
        }
        return value;
    }

    private static NotFoundException notFound(String kind, int id) {
        return new NotFoundException(kind + " ID #0x" + Integer.toHexString(id));
    }

    public CharSequence getText(int id, CharSequence fallback) {
        TypedValue value = id == 0 ? null : ResourceEntry.resolve(id, chosenLocale);
        CharSequence text = value == null ? null : value.coerceToString();
        return text != null ? text : fallback;
    }

    public CharSequence getText(int id) {
        CharSequence text = getText(id, null);
        if (text == null) {
            throw notFound("String resource", id);
        }
        return text;
    }

    public String getString(int id) {
        return getText(id).toString();
    }

    public String getString(int id, Object... arguments) {
        return String.format(locale(), getString(id), arguments);
    }

    public CharSequence getQuantityText(int id, int quantity) {
        String language = locale().getLanguage();
        boolean hasOne = ONE_AND_OTHER.contains(' ' + language + ' ');
        if (!hasOne && !OTHER_ONLY.contains(' ' + language + ' ')) {
            throw new NotSuppliedError("the rules for plurals in the language \"" + language + "\" are not supplied");
        }
        boolean isOne = hasOne && Math.abs(quantity) == 1;
        ResourceEntry bag = ResourceEntry.find(id, chosenLocale);
        CharSequence text = isOne ? itemText(bag, ONE) : null;
        if (text == null) {
            text = itemText(bag, OTHER);
        }
        if (text == null) {
            throw new NotFoundException("Plural resource ID #0x" + Integer.toHexString(id) + " quantity=" + quantity
                    + " item=" + (isOne ? "one" : "other"));
        }
        return text;
    }

    private CharSequence itemText(ResourceEntry bag, int key) {
        for (int i = 0; bag != null && i < bag.size(); i++) {
            if (bag.key(i) == key) {
                TypedValue value = ResourceEntry.follow(bag.item(i), chosenLocale);
                return value == null ? null : value.coerceToString();
            }
        }
        return null;
    }

    public String getQuantityString(int id, int quantity) {
        return getQuantityText(id, quantity).toString();
    }

    public String getQuantityString(int id, int quantity, Object... arguments) {
        return String.format(locale(), getQuantityString(id, quantity), arguments);
    }

    private TypedValue[] items(String kind, int id) {
        ResourceEntry bag = ResourceEntry.find(id, chosenLocale);
        if (bag == null || !bag.isBag()) {
            throw notFound(kind + " array resource", id);
        }
        TypedValue[] items = new TypedValue[bag.size()];
        for (int i = 0; i < items.length; i++) {
            items[i] = ResourceEntry.follow(bag.item(i), chosenLocale);
            if (items[i] == null) {
                throw notFound(kind + " array resource", id);
            }
        }
        return items;
    }

    /** An item that is not a string is null. */
    public String[] getStringArray(int id) {
        TypedValue[] items = items("String", id);
        String[] strings = new String[items.length];
        for (int i = 0; i < items.length; i++) {
            strings[i] = (String) items[i].string;
        }
        return strings;
    }

    public CharSequence[] getTextArray(int id) {
        String[] strings = getStringArray(id);
        return Arrays.copyOf(strings, strings.length, CharSequence[].class);
    }

    /** An item that is not an integer is 0. */
    public int[] getIntArray(int id) {
        TypedValue[] items = items("Int", id);
        int[] numbers = new int[items.length];
        for (int i = 0; i < items.length; i++) {
            if (items[i].type >= TypedValue.TYPE_FIRST_INT && items[i].type <= TypedValue.TYPE_LAST_INT) {
                numbers[i] = items[i].data;
            }
        }
        return numbers;
    }

    public int getInteger(int id) {
        return typed(id, TypedValue.TYPE_FIRST_INT, TypedValue.TYPE_LAST_INT).data;
    }

    public boolean getBoolean(int id) {
        return getInteger(id) != 0;
    }

    public int getColor(int id) {
        TypedValue value = ResourceEntry.resolve(id, chosenLocale);
        if (value != null && value.type == TypedValue.TYPE_STRING) {
            throw new NotSuppliedError("lists of colours by state are not supplied: " + value.string);
        }
        return getInteger(id);
    }

    public float getFloat(int id) {
        return typed(id, TypedValue.TYPE_FLOAT, TypedValue.TYPE_FLOAT).getFloat();
    }

    public float getFraction(int id, int base, int parentBase) {
        return typed(id, TypedValue.TYPE_FRACTION, TypedValue.TYPE_FRACTION).getFraction(base, parentBase);
    }

    private int dimension(int id) {
        return typed(id, TypedValue.TYPE_DIMENSION, TypedValue.TYPE_DIMENSION).data;
    }

    public float getDimension(int id) {
        return TypedValue.complexToDimension(dimension(id), getDisplayMetrics());
    }

    public int getDimensionPixelOffset(int id) {
        return TypedValue.complexToDimensionPixelOffset(dimension(id), getDisplayMetrics());
    }

    public int getDimensionPixelSize(int id) {
        return TypedValue.complexToDimensionPixelSize(dimension(id), getDisplayMetrics());
    }

    public InputStream openRawResource(int id) {
        return openRawResource(id, new TypedValue());
    }

    public InputStream openRawResource(int id, TypedValue value) {
        getValue(id, value, true);
        try {
            return assets.openNonAsset(String.valueOf(value.string));
        } catch (IOException e) {
            throw new NotFoundException("File " + value.string + " from resource ID #0x" + Integer.toHexString(id), e);
        }
    }

    public XmlResourceParser getXml(int id) {
        String path = typed(id, TypedValue.TYPE_STRING, TypedValue.TYPE_STRING).string.toString();
        try {
            return assets.openXmlResourceParser(path);
        } catch (IOException e) {
            throw new NotFoundException("File " + path + " from xml type xml resource ID #0x" + Integer.toHexString(id), e);
        }
    }

    public XmlResourceParser getLayout(int id) {
        return getXml(id);
    }

    /** The name may be {@code package:type/name}, and what it leaves out is taken from the other arguments. */
    public int getIdentifier(String name, String type, String packageName) {
        if (name == null) {
            throw new NullPointerException("name is null");
        }
        if (name.matches("[-+]?[0-9]{1,10}") && Long.parseLong(name) == (int) Long.parseLong(name)) {
            return Integer.parseInt(name);
        }
        String rest = name.startsWith("@") ? name.substring(1) : name;
        int colon = rest.indexOf(':');
        if (colon >= 0) {
            packageName = rest.substring(0, colon);
            rest = rest.substring(colon + 1);
        }
        int slash = rest.indexOf('/');
        if (slash >= 0) {
            type = rest.substring(0, slash);
            rest = rest.substring(slash + 1);
        }
        if ("android".equals(packageName)) {
            throw new NotSuppliedError("Android's own resources are not supplied: " + type + '/' + rest);
        }
        return type == null || packageName == null ? 0 : Apk.resourceId(packageName, type, rest);
    }

    private static String[] nameParts(int id) {
        ResourceEntry.checkPackage(id);
        String[] parts = Apk.resourceName(id);
        if (parts == null) {
            throw notFound("Unable to find resource", id);
        }
        return parts;
    }

    public String getResourceName(int id) {
        String[] parts = nameParts(id);
        return parts[0] + ':' + parts[1] + '/' + parts[2];
    }

    public String getResourcePackageName(int id) {
        return nameParts(id)[0];
    }

    public String getResourceTypeName(int id) {
        return nameParts(id)[1];
    }

    public String getResourceEntryName(int id) {
        return nameParts(id)[2];
    }

    public static class NotFoundException extends RuntimeException {
        private static final long serialVersionUID = 1;

        public NotFoundException() {}

        public NotFoundException(String name) {
            super(name);
        }

        public NotFoundException(String name, Exception cause) {
            super(name, cause);
        }
    }
}
