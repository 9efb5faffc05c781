package android.content;

import android.net.Uri;
import android.os.Bundle;
import android.os.Parcel;
import android.os.Parcelable;
import android.text.TextUtils;
import android.util.ArraySet;
import java.net.URISyntaxException;
import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import jdk.internal.android.Creators;

/** A description of something to do, as data. Nothing here starts it or sends it. */
public class Intent extends IntentExtras implements Parcelable, Cloneable {
    public static final Creator<Intent> CREATOR = new Creators<>(Intent::new, Intent[]::new);

    private String action;
    private Uri data;
    private String type;
    private String identifier;
    private String packageName;
    private ComponentName component;
    private int flags;
    /** Null if there are none. */
    private ArraySet<String> categories;

    public Intent() {}

    public Intent(String action) {
        this.action = action;
    }

    public Intent(String action, Uri data) {
        this(action);
        this.data = data;
    }

    public Intent(Context context, Class<?> target) {
        this(null, null, context, target);
    }

    public Intent(String action, Uri data, Context context, Class<?> target) {
        this(action, data);
        component = new ComponentName(context, target);
    }

    public Intent(Intent other) {
        this(other.action, other.data);
        type = other.type;
        identifier = other.identifier;
        packageName = other.packageName;
        component = other.component;
        flags = other.flags;
        categories = other.categories == null ? null : new ArraySet<>(other.categories);
        extras = other.extras == null ? null : new Bundle(other.extras);
    }

    public static Intent makeMainActivity(ComponentName activity) {
        return new Intent(ACTION_MAIN).setComponent(activity).addCategory(CATEGORY_LAUNCHER);
    }

    private Intent(Parcel in) {
        this(in.readString8(), Uri.CREATOR.createFromParcel(in));
        type = in.readString8();
        identifier = in.readString8();
        packageName = in.readString8();
        component = in.readTypedObject(ComponentName.CREATOR);
        flags = in.readInt();
        String[] names = in.createStringArray();
        categories = names == null ? null : new ArraySet<>(names);
        extras = in.readBundle();
    }

    @Override
    public void writeToParcel(Parcel out, int writeFlags) {
        out.writeString8(action);
        Uri.writeToParcel(out, data);
        out.writeString8(type);
        out.writeString8(identifier);
        out.writeString8(packageName);
        out.writeTypedObject(component, writeFlags);
        out.writeInt(flags);
        out.writeStringArray(categories == null ? null : categories.toArray(new String[0]));
        out.writeBundle(extras);
    }

    @Override
    public int describeContents() {
        return 0;
    }

    @Override
    public Object clone() {
        return new Intent(this);
    }

    public String getAction() {
        return action;
    }

    public Intent setAction(String action) {
        this.action = action;
        return this;
    }

    public String getIdentifier() {
        return identifier;
    }

    public Intent setIdentifier(String identifier) {
        this.identifier = identifier;
        return this;
    }

    public String getPackage() {
        return packageName;
    }

    public Intent setPackage(String packageName) {
        this.packageName = packageName;
        return this;
    }

    public ComponentName getComponent() {
        return component;
    }

    public Intent setComponent(ComponentName component) {
        this.component = component;
        return this;
    }

    public int getFlags() {
        return flags;
    }

    public Intent setFlags(int flags) {
        this.flags = flags;
        return this;
    }

    public String getDataString() {
        return data == null ? null : data.toString();
    }

    public String getScheme() {
        return data == null ? null : data.getScheme();
    }

    public Uri getData() {
        return data;
    }

    public String getType() {
        return type;
    }

    public Intent setData(Uri data) {
        return setDataAndType(data, null);
    }

    public Intent setType(String type) {
        return setDataAndType(null, type);
    }

    public Intent setDataAndType(Uri data, String type) {
        this.data = data;
        this.type = type;
        return this;
    }

    public Intent setDataAndNormalize(Uri data) {
        return setData(data.normalizeScheme());
    }

    public Intent setTypeAndNormalize(String type) {
        return setType(normalizeMimeType(type));
    }

    public Intent setDataAndTypeAndNormalize(Uri data, String type) {
        return setDataAndType(data.normalizeScheme(), normalizeMimeType(type));
    }

    /** In lower case, and without parameters. */
    public static String normalizeMimeType(String type) {
        return type == null ? null : type.trim().toLowerCase(Locale.ROOT).split(";", -1)[0];
    }

    public Intent setClass(Context context, Class<?> target) {
        return setComponent(new ComponentName(context, target));
    }

    public Intent setClassName(Context context, String className) {
        return setComponent(new ComponentName(context, className));
    }

    public Intent setClassName(String targetPackage, String className) {
        return setComponent(new ComponentName(targetPackage, className));
    }

    public Intent addFlags(int added) {
        return setFlags(flags | added);
    }

    public void removeFlags(int removed) {
        flags &= ~removed;
    }

    public Set<String> getCategories() {
        return categories;
    }

    public boolean hasCategory(String category) {
        return categories != null && categories.contains(category);
    }

    public Intent addCategory(String category) {
        if (categories == null) {
            categories = new ArraySet<>();
        }
        categories.add(category);
        return this;
    }

    public void removeCategory(String category) {
        if (categories != null && categories.remove(category) && categories.isEmpty()) {
            categories = null;
        }
    }

    /** Whether the two are the same but for their flags and extras. */
    public boolean filterEquals(Intent other) {
        return other != null && Arrays.equals(filterParts(), other.filterParts());
    }

    private Object[] filterParts() {
        return new Object[] {action, data, type, identifier, packageName, component, categories};
    }

    public int filterHashCode() {
        int sum = 0;
        for (Object part : filterParts()) {
            sum += Objects.hashCode(part);
        }
        return sum;
    }

    /** A copy without the flags and extras. */
    public Intent cloneFilter() {
        return new Intent(this).setFlags(0).replaceExtras(null);
    }

    public static Intent parseUri(String text, int options) throws URISyntaxException {
        return IntentUri.read(text, options);
    }

    public String toUri(int options) {
        return IntentUri.write(this, options);
    }

    /** Android shortens the data, and this does not. */
    @Override
    public String toString() {
        StringBuilder text = new StringBuilder("Intent {");
        describe(text, "act", action);
        describe(text, "cat", categories == null ? null : '[' + TextUtils.join(",", categories) + ']');
        describe(text, "dat", data);
        describe(text, "typ", type);
        describe(text, "flg", flags == 0 ? null : "0x" + Integer.toHexString(flags));
        describe(text, "pkg", packageName);
        describe(text, "cmp", component == null ? null : component.flattenToShortString());
        return text + (extras == null ? " }" : " (has extras) }");
    }

    private static void describe(StringBuilder text, String label, Object value) {
        if (value != null) {
            text.append(' ').append(label).append('=').append(value);
        }
    }
}
