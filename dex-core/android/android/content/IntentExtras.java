package android.content;

import android.os.Bundle;
import android.os.Parcelable;
import java.io.Serializable;
import java.util.ArrayList;

/** The extras of an {@link Intent}, which is the only subclass. Apps call these methods by their types, so each type has a pair. */
abstract class IntentExtras {
    /** Null if there are none. */
    Bundle extras;

    private Intent intent() {
        return (Intent) this;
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
        return intent();
    }

    public Intent putExtras(Intent other) {
        return other.extras == null ? intent() : putExtras(other.extras);
    }

    public Intent replaceExtras(Bundle replacement) {
        extras = replacement == null ? null : new Bundle(replacement);
        return intent();
    }

    public void setExtrasClassLoader(ClassLoader loader) {
        readable().setClassLoader(loader);
    }

    public Intent putExtra(String name, boolean value) {
        writable().putBoolean(name, value);
        return intent();
    }

    public boolean getBooleanExtra(String name, boolean fallback) {
        return readable().getBoolean(name, fallback);
    }

    public Intent putExtra(String name, byte value) {
        writable().putByte(name, value);
        return intent();
    }

    public byte getByteExtra(String name, byte fallback) {
        return readable().getByte(name, fallback);
    }

    public Intent putExtra(String name, char value) {
        writable().putChar(name, value);
        return intent();
    }

    public char getCharExtra(String name, char fallback) {
        return readable().getChar(name, fallback);
    }

    public Intent putExtra(String name, short value) {
        writable().putShort(name, value);
        return intent();
    }

    public short getShortExtra(String name, short fallback) {
        return readable().getShort(name, fallback);
    }

    public Intent putExtra(String name, int value) {
        writable().putInt(name, value);
        return intent();
    }

    public int getIntExtra(String name, int fallback) {
        return readable().getInt(name, fallback);
    }

    public Intent putExtra(String name, long value) {
        writable().putLong(name, value);
        return intent();
    }

    public long getLongExtra(String name, long fallback) {
        return readable().getLong(name, fallback);
    }

    public Intent putExtra(String name, float value) {
        writable().putFloat(name, value);
        return intent();
    }

    public float getFloatExtra(String name, float fallback) {
        return readable().getFloat(name, fallback);
    }

    public Intent putExtra(String name, double value) {
        writable().putDouble(name, value);
        return intent();
    }

    public double getDoubleExtra(String name, double fallback) {
        return readable().getDouble(name, fallback);
    }

    public Intent putExtra(String name, String value) {
        writable().putString(name, value);
        return intent();
    }

    public String getStringExtra(String name) {
        return readable().getString(name);
    }

    public Intent putExtra(String name, CharSequence value) {
        writable().putCharSequence(name, value);
        return intent();
    }

    public CharSequence getCharSequenceExtra(String name) {
        return readable().getCharSequence(name);
    }

    public Intent putExtra(String name, Bundle value) {
        writable().putBundle(name, value);
        return intent();
    }

    public Bundle getBundleExtra(String name) {
        return readable().getBundle(name);
    }

    public Intent putExtra(String name, Serializable value) {
        writable().putSerializable(name, value);
        return intent();
    }

    public Serializable getSerializableExtra(String name) {
        return readable().getSerializable(name);
    }

    public Intent putExtra(String name, Parcelable value) {
        writable().putParcelable(name, value);
        return intent();
    }

    public Parcelable getParcelableExtra(String name) {
        return readable().getParcelable(name);
    }

    public Intent putExtra(String name, byte[] value) {
        writable().putByteArray(name, value);
        return intent();
    }

    public byte[] getByteArrayExtra(String name) {
        return readable().getByteArray(name);
    }

    public Intent putExtra(String name, int[] value) {
        writable().putIntArray(name, value);
        return intent();
    }

    public int[] getIntArrayExtra(String name) {
        return readable().getIntArray(name);
    }

    public Intent putExtra(String name, long[] value) {
        writable().putLongArray(name, value);
        return intent();
    }

    public long[] getLongArrayExtra(String name) {
        return readable().getLongArray(name);
    }

    public Intent putExtra(String name, boolean[] value) {
        writable().putBooleanArray(name, value);
        return intent();
    }

    public boolean[] getBooleanArrayExtra(String name) {
        return readable().getBooleanArray(name);
    }

    public Intent putExtra(String name, float[] value) {
        writable().putFloatArray(name, value);
        return intent();
    }

    public float[] getFloatArrayExtra(String name) {
        return readable().getFloatArray(name);
    }

    public Intent putExtra(String name, double[] value) {
        writable().putDoubleArray(name, value);
        return intent();
    }

    public double[] getDoubleArrayExtra(String name) {
        return readable().getDoubleArray(name);
    }

    public Intent putExtra(String name, String[] value) {
        writable().putStringArray(name, value);
        return intent();
    }

    public String[] getStringArrayExtra(String name) {
        return readable().getStringArray(name);
    }

    public Intent putExtra(String name, short[] value) {
        writable().putShortArray(name, value);
        return intent();
    }

    public short[] getShortArrayExtra(String name) {
        return readable().getShortArray(name);
    }

    public Intent putExtra(String name, char[] value) {
        writable().putCharArray(name, value);
        return intent();
    }

    public char[] getCharArrayExtra(String name) {
        return readable().getCharArray(name);
    }

    public Intent putExtra(String name, CharSequence[] value) {
        writable().putCharSequenceArray(name, value);
        return intent();
    }

    public CharSequence[] getCharSequenceArrayExtra(String name) {
        return readable().getCharSequenceArray(name);
    }

    public Intent putExtra(String name, Parcelable[] value) {
        writable().putParcelableArray(name, value);
        return intent();
    }

    public Parcelable[] getParcelableArrayExtra(String name) {
        return readable().getParcelableArray(name);
    }

    public <T> T getParcelableExtra(String name, Class<T> wanted) {
        return readable().getParcelable(name, wanted);
    }

    public <T> T[] getParcelableArrayExtra(String name, Class<T> wanted) {
        return readable().getParcelableArray(name, wanted);
    }

    public <T> ArrayList<T> getParcelableArrayListExtra(String name, Class<? extends T> wanted) {
        return readable().getParcelableArrayList(name, wanted);
    }

    public <T extends Serializable> T getSerializableExtra(String name, Class<T> wanted) {
        return readable().getSerializable(name, wanted);
    }

    public Intent putCharSequenceArrayListExtra(String name, ArrayList<CharSequence> value) {
        writable().putCharSequenceArrayList(name, value);
        return intent();
    }

    public ArrayList<CharSequence> getCharSequenceArrayListExtra(String name) {
        return readable().getCharSequenceArrayList(name);
    }

    public Intent putStringArrayListExtra(String name, ArrayList<String> value) {
        writable().putStringArrayList(name, value);
        return intent();
    }

    public ArrayList<String> getStringArrayListExtra(String name) {
        return readable().getStringArrayList(name);
    }

    public Intent putIntegerArrayListExtra(String name, ArrayList<Integer> value) {
        writable().putIntegerArrayList(name, value);
        return intent();
    }

    public ArrayList<Integer> getIntegerArrayListExtra(String name) {
        return readable().getIntegerArrayList(name);
    }

    public Intent putParcelableArrayListExtra(String name, ArrayList<Parcelable> value) {
        writable().putParcelableArrayList(name, value);
        return intent();
    }

    public ArrayList<Parcelable> getParcelableArrayListExtra(String name) {
        return readable().getParcelableArrayList(name);
    }
}
