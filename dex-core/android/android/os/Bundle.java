package android.os;

import android.util.Size;
import android.util.SizeF;
import android.util.SparseArray;
import java.io.Serializable;
import java.util.ArrayList;
import jdk.internal.android.Creators;

/** Values by name, of the types that a parcel can hold. */
public final class Bundle extends BaseBundle implements Parcelable, Cloneable {
    public static final Bundle EMPTY = new Bundle();
    public static final Creator<Bundle> CREATOR = new Creators<>(Parcel::readBundle, Bundle[]::new);

    private ClassLoader loader = Bundle.class.getClassLoader();

    public Bundle() {}

    public Bundle(int capacity) {}

    public Bundle(ClassLoader loader) {
        this.loader = loader;
    }

    public Bundle(Bundle other) {
        loader = other.loader;
        putAll(other);
    }

    public Bundle(PersistableBundle other) {
        putAll(other);
    }

    public void setClassLoader(ClassLoader loader) {
        this.loader = loader;
    }

    public ClassLoader getClassLoader() {
        return loader;
    }

    @Override
    public Object clone() {
        return new Bundle(this);
    }

    public Bundle deepCopy() {
        Bundle copy = new Bundle(loader);
        copy.putDeepCopiesOf(this);
        return copy;
    }

    public void putAll(Bundle other) {
        map.putAll(other.map);
    }

    public boolean hasFileDescriptors() {
        return false;
    }

    public void putByte(String key, byte value) {
        map.put(key, value);
    }

    public byte getByte(String key) {
        return getByte(key, (byte) 0);
    }

    public Byte getByte(String key, byte fallback) {
        return typed(key, Byte.class, fallback);
    }

    public void putChar(String key, char value) {
        map.put(key, value);
    }

    public char getChar(String key) {
        return getChar(key, (char) 0);
    }

    public char getChar(String key, char fallback) {
        return typed(key, Character.class, fallback);
    }

    public void putShort(String key, short value) {
        map.put(key, value);
    }

    public short getShort(String key) {
        return getShort(key, (short) 0);
    }

    public short getShort(String key, short fallback) {
        return typed(key, Short.class, fallback);
    }

    public void putFloat(String key, float value) {
        map.put(key, value);
    }

    public float getFloat(String key) {
        return getFloat(key, 0);
    }

    public float getFloat(String key, float fallback) {
        return typed(key, Float.class, fallback);
    }

    public void putCharSequence(String key, CharSequence value) {
        map.put(key, value);
    }

    public CharSequence getCharSequence(String key) {
        return getCharSequence(key, null);
    }

    public CharSequence getCharSequence(String key, CharSequence fallback) {
        return typed(key, CharSequence.class, fallback);
    }

    public void putByteArray(String key, byte[] value) {
        map.put(key, value);
    }

    public byte[] getByteArray(String key) {
        return typed(key, byte[].class, null);
    }

    public void putCharArray(String key, char[] value) {
        map.put(key, value);
    }

    public char[] getCharArray(String key) {
        return typed(key, char[].class, null);
    }

    public void putShortArray(String key, short[] value) {
        map.put(key, value);
    }

    public short[] getShortArray(String key) {
        return typed(key, short[].class, null);
    }

    public void putFloatArray(String key, float[] value) {
        map.put(key, value);
    }

    public float[] getFloatArray(String key) {
        return typed(key, float[].class, null);
    }

    public void putCharSequenceArray(String key, CharSequence[] value) {
        map.put(key, value);
    }

    public CharSequence[] getCharSequenceArray(String key) {
        return typed(key, CharSequence[].class, null);
    }

    public void putParcelableArray(String key, Parcelable[] value) {
        map.put(key, value);
    }

    public Parcelable[] getParcelableArray(String key) {
        return typed(key, Parcelable[].class, null);
    }

    public void putBundle(String key, Bundle value) {
        map.put(key, value);
    }

    public Bundle getBundle(String key) {
        return typed(key, Bundle.class, null);
    }

    public void putSerializable(String key, Serializable value) {
        map.put(key, value);
    }

    public Serializable getSerializable(String key) {
        return typed(key, Serializable.class, null);
    }

    public <T extends Serializable> T getSerializable(String key, Class<T> type) {
        return typed(key, type, null);
    }

    public void putParcelable(String key, Parcelable value) {
        map.put(key, value);
    }

    @SuppressWarnings("unchecked")
    public <T extends Parcelable> T getParcelable(String key) {
        return (T) typed(key, Parcelable.class, null);
    }

    public <T> T getParcelable(String key, Class<T> type) {
        return typed(key, type, null);
    }

    @SuppressWarnings("unchecked")
    public <T> T[] getParcelableArray(String key, Class<T> type) {
        return (T[]) typed(key, Parcelable[].class, null);
    }

    public void putIntegerArrayList(String key, ArrayList<Integer> value) {
        map.put(key, value);
    }

    @SuppressWarnings("unchecked")
    public ArrayList<Integer> getIntegerArrayList(String key) {
        return typed(key, ArrayList.class, null);
    }

    public void putStringArrayList(String key, ArrayList<String> value) {
        map.put(key, value);
    }

    @SuppressWarnings("unchecked")
    public ArrayList<String> getStringArrayList(String key) {
        return typed(key, ArrayList.class, null);
    }

    public void putCharSequenceArrayList(String key, ArrayList<CharSequence> value) {
        map.put(key, value);
    }

    @SuppressWarnings("unchecked")
    public ArrayList<CharSequence> getCharSequenceArrayList(String key) {
        return typed(key, ArrayList.class, null);
    }

    public void putParcelableArrayList(String key, ArrayList<? extends Parcelable> value) {
        map.put(key, value);
    }

    @SuppressWarnings("unchecked")
    public <T> ArrayList<T> getParcelableArrayList(String key) {
        return typed(key, ArrayList.class, null);
    }

    public <T> ArrayList<T> getParcelableArrayList(String key, Class<? extends T> type) {
        return getParcelableArrayList(key);
    }

    public void putSparseParcelableArray(String key, SparseArray<? extends Parcelable> value) {
        map.put(key, value);
    }

    @SuppressWarnings("unchecked")
    public <T> SparseArray<T> getSparseParcelableArray(String key) {
        return typed(key, SparseArray.class, null);
    }

    public <T> SparseArray<T> getSparseParcelableArray(String key, Class<? extends T> type) {
        return getSparseParcelableArray(key);
    }

    public void putSize(String key, Size value) {
        map.put(key, value);
    }

    public Size getSize(String key) {
        return typed(key, Size.class, null);
    }

    public void putSizeF(String key, SizeF value) {
        map.put(key, value);
    }

    public SizeF getSizeF(String key) {
        return typed(key, SizeF.class, null);
    }

    public void putBinder(String key, IBinder value) {
        map.put(key, value);
    }

    public IBinder getBinder(String key) {
        return typed(key, IBinder.class, null);
    }

    @Override
    public int describeContents() {
        return 0;
    }

    @Override
    public void writeToParcel(Parcel out, int flags) {
        out.writeBundle(this);
    }

    public void readFromParcel(Parcel in) {
        Bundle read = in.readBundle(loader);
        clear();
        if (read != null) {
            putAll(read);
        }
    }

    @Override
    public String toString() {
        return "Bundle[" + map + ']';
    }
}
