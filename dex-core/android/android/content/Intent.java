package android.content;

import android.net.Uri;
import android.os.Bundle;
import android.os.Parcel;
import android.os.Parcelable;
import android.text.TextUtils;
import android.util.ArraySet;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Set;
import jdk.internal.android.Creators;

/** A description of something to do, as data. Nothing here starts it or sends it. */
public class Intent implements Parcelable, Cloneable {
    public static final Creator<Intent> CREATOR = new Creators<>(Intent::new, Intent[]::new);

    private String action;
    private Uri data;
    private String type;
    private String packageName;
    private ComponentName component;
    private int flags;
    /** Null if there are none. */
    private ArraySet<String> categories;
    private Bundle extras;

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
        packageName = other.packageName;
        component = other.component;
        flags = other.flags;
        categories = other.categories == null ? null : new ArraySet<>(other.categories);
        extras = other.extras == null ? null : new Bundle(other.extras);
    }

    private Intent(Parcel in) {
        this(in.readString8(), Uri.CREATOR.createFromParcel(in));
        type = in.readString8();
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
        return new Object[] {action, data, type, packageName, component, categories};
    }

    /** A copy, or null if there are none. */
    public Bundle getExtras() {
        return extras == null ? null : new Bundle(extras);
    }

    private Bundle readable() {
        return extras == null ? new Bundle() : extras;
    }

    private Bundle writable() {
        extras = readable();
        return extras;
    }

    public boolean hasExtra(String name) {
        return readable().containsKey(name);
    }

    public void removeExtra(String name) {
        if (hasExtra(name)) {
            extras.remove(name);
            extras = extras.isEmpty() ? null : extras;
        }
    }

    public Intent putExtras(Bundle added) {
        writable().putAll(added);
        return this;
    }

    public Intent putExtras(Intent other) {
        return other.extras == null ? this : putExtras(other.extras);
    }

    public Intent replaceExtras(Bundle replacement) {
        extras = replacement == null ? null : new Bundle(replacement);
        return this;
    }

    public void setExtrasClassLoader(ClassLoader loader) {
        readable().setClassLoader(loader);
    }

    public Intent putExtra(String name, boolean value) {
        writable().putBoolean(name, value);
        return this;
    }

    public boolean getBooleanExtra(String name, boolean fallback) {
        return readable().getBoolean(name, fallback);
    }

    public Intent putExtra(String name, byte value) {
        writable().putByte(name, value);
        return this;
    }

    public byte getByteExtra(String name, byte fallback) {
        return readable().getByte(name, fallback);
    }

    public Intent putExtra(String name, char value) {
        writable().putChar(name, value);
        return this;
    }

    public char getCharExtra(String name, char fallback) {
        return readable().getChar(name, fallback);
    }

    public Intent putExtra(String name, short value) {
        writable().putShort(name, value);
        return this;
    }

    public short getShortExtra(String name, short fallback) {
        return readable().getShort(name, fallback);
    }

    public Intent putExtra(String name, int value) {
        writable().putInt(name, value);
        return this;
    }

    public int getIntExtra(String name, int fallback) {
        return readable().getInt(name, fallback);
    }

    public Intent putExtra(String name, long value) {
        writable().putLong(name, value);
        return this;
    }

    public long getLongExtra(String name, long fallback) {
        return readable().getLong(name, fallback);
    }

    public Intent putExtra(String name, float value) {
        writable().putFloat(name, value);
        return this;
    }

    public float getFloatExtra(String name, float fallback) {
        return readable().getFloat(name, fallback);
    }

    public Intent putExtra(String name, double value) {
        writable().putDouble(name, value);
        return this;
    }

    public double getDoubleExtra(String name, double fallback) {
        return readable().getDouble(name, fallback);
    }

    public Intent putExtra(String name, String value) {
        writable().putString(name, value);
        return this;
    }

    public String getStringExtra(String name) {
        return readable().getString(name);
    }

    public Intent putExtra(String name, CharSequence value) {
        writable().putCharSequence(name, value);
        return this;
    }

    public CharSequence getCharSequenceExtra(String name) {
        return readable().getCharSequence(name);
    }

    public Intent putExtra(String name, Bundle value) {
        writable().putBundle(name, value);
        return this;
    }

    public Bundle getBundleExtra(String name) {
        return readable().getBundle(name);
    }

    public Intent putExtra(String name, Serializable value) {
        writable().putSerializable(name, value);
        return this;
    }

    public Serializable getSerializableExtra(String name) {
        return readable().getSerializable(name);
    }

    public Intent putExtra(String name, Parcelable value) {
        writable().putParcelable(name, value);
        return this;
    }

    public Parcelable getParcelableExtra(String name) {
        return readable().getParcelable(name);
    }

    public Intent putExtra(String name, byte[] value) {
        writable().putByteArray(name, value);
        return this;
    }

    public byte[] getByteArrayExtra(String name) {
        return readable().getByteArray(name);
    }

    public Intent putExtra(String name, int[] value) {
        writable().putIntArray(name, value);
        return this;
    }

    public int[] getIntArrayExtra(String name) {
        return readable().getIntArray(name);
    }

    public Intent putExtra(String name, long[] value) {
        writable().putLongArray(name, value);
        return this;
    }

    public long[] getLongArrayExtra(String name) {
        return readable().getLongArray(name);
    }

    public Intent putExtra(String name, boolean[] value) {
        writable().putBooleanArray(name, value);
        return this;
    }

    public boolean[] getBooleanArrayExtra(String name) {
        return readable().getBooleanArray(name);
    }

    public Intent putExtra(String name, float[] value) {
        writable().putFloatArray(name, value);
        return this;
    }

    public float[] getFloatArrayExtra(String name) {
        return readable().getFloatArray(name);
    }

    public Intent putExtra(String name, double[] value) {
        writable().putDoubleArray(name, value);
        return this;
    }

    public double[] getDoubleArrayExtra(String name) {
        return readable().getDoubleArray(name);
    }

    public Intent putExtra(String name, String[] value) {
        writable().putStringArray(name, value);
        return this;
    }

    public String[] getStringArrayExtra(String name) {
        return readable().getStringArray(name);
    }

    public Intent putExtra(String name, Parcelable[] value) {
        writable().putParcelableArray(name, value);
        return this;
    }

    public Parcelable[] getParcelableArrayExtra(String name) {
        return readable().getParcelableArray(name);
    }

    public <T> T getParcelableExtra(String name, Class<T> wanted) {
        return readable().getParcelable(name, wanted);
    }

    public Intent putStringArrayListExtra(String name, ArrayList<String> value) {
        writable().putStringArrayList(name, value);
        return this;
    }

    public ArrayList<String> getStringArrayListExtra(String name) {
        return readable().getStringArrayList(name);
    }

    public Intent putIntegerArrayListExtra(String name, ArrayList<Integer> value) {
        writable().putIntegerArrayList(name, value);
        return this;
    }

    public ArrayList<Integer> getIntegerArrayListExtra(String name) {
        return readable().getIntegerArrayList(name);
    }

    public Intent putParcelableArrayListExtra(String name, ArrayList<Parcelable> value) {
        writable().putParcelableArrayList(name, value);
        return this;
    }

    public ArrayList<Parcelable> getParcelableArrayListExtra(String name) {
        return readable().getParcelableArrayList(name);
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
