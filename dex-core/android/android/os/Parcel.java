package android.os;

import android.util.SparseArray;
import java.io.Serializable;
import java.lang.reflect.Array;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import jdk.internal.android.Creators;

/** Values in a row of bytes, laid out as Android does. It holds no binders and no file descriptors. */
public final class Parcel {
    public static final Parcelable.Creator<String> STRING_CREATOR = new Creators<>(Parcel::readString, String[]::new);

    interface Sink<T> {
        void write(T item);
    }

    private final ParcelBuffer buffer = new ParcelBuffer();

    private Parcel() {}

    public static Parcel obtain() {
        return new Parcel();
    }

    public void recycle() {
        buffer.resize(0);
    }

    public int dataSize() {
        return buffer.size;
    }

    public int dataAvail() {
        return Math.max(0, buffer.size - buffer.position);
    }

    public int dataPosition() {
        return buffer.position;
    }

    public int dataCapacity() {
        return buffer.capacity();
    }

    public void setDataSize(int size) {
        buffer.resize(size);
    }

    public void setDataPosition(int position) {
        buffer.position = position;
    }

    public void setDataCapacity(int capacity) {
        buffer.reserve(capacity);
    }

    public byte[] marshall() {
        return buffer.copy(0, buffer.size);
    }

    public void unmarshall(byte[] bytes, int offset, int length) {
        buffer.resize(0);
        buffer.putBytes(bytes, offset, length, 0);
        buffer.resize(length);
    }

    public void appendFrom(Parcel other, int offset, int length) {
        buffer.putBytes(other.buffer.copy(offset, length), 0, length, 0);
    }

    public boolean hasFileDescriptors() {
        return false;
    }

    public void writeInt(int value) {
        buffer.putNumber(value, 4);
    }

    public int readInt() {
        return (int) buffer.number(4);
    }

    public void writeLong(long value) {
        buffer.putNumber(value, 8);
    }

    public long readLong() {
        return buffer.number(8);
    }

    public void writeFloat(float value) {
        writeInt(Float.floatToRawIntBits(value));
    }

    public float readFloat() {
        return Float.intBitsToFloat(readInt());
    }

    public void writeDouble(double value) {
        writeLong(Double.doubleToRawLongBits(value));
    }

    public double readDouble() {
        return Double.longBitsToDouble(readLong());
    }

    public void writeByte(byte value) {
        writeInt(value);
    }

    public byte readByte() {
        return (byte) readInt();
    }

    public void writeBoolean(boolean value) {
        writeInt(value ? 1 : 0);
    }

    public boolean readBoolean() {
        return readInt() != 0;
    }

    public void writeString(String text) {
        writeInt(text == null ? -1 : text.length());
        if (text != null) {
            ByteBuffer units = ByteBuffer.allocate(2 * text.length()).order(ByteOrder.LITTLE_ENDIAN);
            units.asCharBuffer().put(text);
            buffer.putBytes(units.array(), 0, units.capacity(), 2);
        }
    }

    public String readString() {
        byte[] units = buffer.bytes(2L * readInt(), 2);
        return units == null ? null : ByteBuffer.wrap(units).order(ByteOrder.LITTLE_ENDIAN).asCharBuffer().toString();
    }

    public void writeString8(String text) {
        byte[] bytes = text == null ? null : text.getBytes(StandardCharsets.UTF_8);
        writeInt(bytes == null ? -1 : bytes.length);
        if (bytes != null) {
            buffer.putBytes(bytes, 0, bytes.length, 1);
        }
    }

    public String readString8() {
        byte[] bytes = buffer.bytes(readInt(), 1);
        return bytes == null ? null : new String(bytes, StandardCharsets.UTF_8);
    }

    public void writeByteArray(byte[] bytes) {
        writeByteArray(bytes, 0, bytes == null ? 0 : bytes.length);
    }

    public void writeByteArray(byte[] bytes, int offset, int length) {
        writeInt(bytes == null ? -1 : length);
        if (bytes != null) {
            buffer.putBytes(bytes, offset, length, 0);
        }
    }

    public byte[] createByteArray() {
        return buffer.bytes(readInt(), 0);
    }

    public void readByteArray(byte[] target) {
        copyWhole(createByteArray(), target);
    }

    private static void copyWhole(Object read, Object target) {
        if (read == null || Array.getLength(read) != Array.getLength(target)) {
            throw new RuntimeException("bad array lengths");
        }
        System.arraycopy(read, 0, target, 0, Array.getLength(target));
    }

    public void writeBooleanArray(boolean[] values) {
        ParcelValues.writePrimitives(this, values);
    }

    public boolean[] createBooleanArray() {
        return (boolean[]) ParcelValues.readPrimitives(this, boolean.class);
    }

    public void readBooleanArray(boolean[] target) {
        copyWhole(createBooleanArray(), target);
    }

    public void writeCharArray(char[] values) {
        ParcelValues.writePrimitives(this, values);
    }

    public char[] createCharArray() {
        return (char[]) ParcelValues.readPrimitives(this, char.class);
    }

    public void readCharArray(char[] target) {
        copyWhole(createCharArray(), target);
    }

    public void writeIntArray(int[] values) {
        ParcelValues.writePrimitives(this, values);
    }

    public int[] createIntArray() {
        return (int[]) ParcelValues.readPrimitives(this, int.class);
    }

    public void readIntArray(int[] target) {
        copyWhole(createIntArray(), target);
    }

    public void writeLongArray(long[] values) {
        ParcelValues.writePrimitives(this, values);
    }

    public long[] createLongArray() {
        return (long[]) ParcelValues.readPrimitives(this, long.class);
    }

    public void readLongArray(long[] target) {
        copyWhole(createLongArray(), target);
    }

    public void writeFloatArray(float[] values) {
        ParcelValues.writePrimitives(this, values);
    }

    public float[] createFloatArray() {
        return (float[]) ParcelValues.readPrimitives(this, float.class);
    }

    public void readFloatArray(float[] target) {
        copyWhole(createFloatArray(), target);
    }

    public void writeDoubleArray(double[] values) {
        ParcelValues.writePrimitives(this, values);
    }

    public double[] createDoubleArray() {
        return (double[]) ParcelValues.readPrimitives(this, double.class);
    }

    public void readDoubleArray(double[] target) {
        copyWhole(createDoubleArray(), target);
    }

    /** The length of a collection, or -1 for null. Each item takes at least four bytes. */
    int readCount() {
        int count = readInt();
        if (count > dataAvail() / 4) {
            throw new BadParcelableException("a parcel claims " + count + " items, more than it can hold");
        }
        return Math.max(count, -1);
    }

    <T> void writeEach(T[] items, Sink<T> sink) {
        writeEach(items == null ? null : Arrays.asList(items), sink);
    }

    private <T> void writeEach(List<T> items, Sink<T> sink) {
        writeInt(items == null ? -1 : items.size());
        for (int i = 0; items != null && i < items.size(); i++) {
            sink.write(items.get(i));
        }
    }

    private <T> ArrayList<T> readEach(Creators.Source<T> source) {
        int count = readCount();
        ArrayList<T> items = count < 0 ? null : new ArrayList<>();
        for (int i = 0; i < count; i++) {
            items.add(source.read(this));
        }
        return items;
    }

    <T> T[] readEach(Creators.ArrayMaker<T> arrays, Creators.Source<T> source) {
        List<T> items = readEach(source);
        return items == null ? null : items.toArray(arrays.make(items.size()));
    }

    private static <T> void refill(List<T> target, List<T> read) {
        target.clear();
        if (read != null) {
            target.addAll(read);
        }
    }

    public void writeStringArray(String[] strings) {
        writeEach(strings, this::writeString);
    }

    public String[] createStringArray() {
        return readEach(String[]::new, Parcel::readString);
    }

    public void readStringArray(String[] target) {
        copyWhole(createStringArray(), target);
    }

    public void writeStringList(List<String> strings) {
        writeEach(strings, this::writeString);
    }

    public ArrayList<String> createStringArrayList() {
        return readEach(Parcel::readString);
    }

    public void readStringList(List<String> target) {
        refill(target, createStringArrayList());
    }

    public void writeValue(Object value) {
        ParcelValues.write(this, value);
    }

    public Object readValue(ClassLoader loader) {
        return ParcelValues.read(this, loader);
    }

    public void writeArray(Object[] values) {
        writeEach(values, this::writeValue);
    }

    public Object[] readArray(ClassLoader loader) {
        return readEach(Object[]::new, in -> readValue(loader));
    }

    public void writeList(List<?> values) {
        writeEach(values, this::writeValue);
    }

    public ArrayList<Object> readArrayList(ClassLoader loader) {
        return readEach(in -> readValue(loader));
    }

    public void readList(List<Object> target, ClassLoader loader) {
        List<Object> read = readArrayList(loader);
        if (read != null) {
            target.addAll(read);
        }
    }

    public void writeMap(Map<?, ?> map) {
        writeEach(map == null ? null : new ArrayList<Map.Entry<?, ?>>(map.entrySet()), entry -> {
            writeValue(entry.getKey());
            writeValue(entry.getValue());
        });
    }

    public HashMap<Object, Object> readHashMap(ClassLoader loader) {
        int count = readCount();
        HashMap<Object, Object> map = count < 0 ? null : new HashMap<>();
        for (int i = 0; i < count; i++) {
            map.put(readValue(loader), readValue(loader));
        }
        return map;
    }

    public void readMap(Map<Object, Object> target, ClassLoader loader) {
        Map<Object, Object> read = readHashMap(loader);
        if (read != null) {
            target.putAll(read);
        }
    }

    public void writeSparseArray(SparseArray<?> array) {
        writeInt(array == null ? -1 : array.size());
        for (int i = 0; array != null && i < array.size(); i++) {
            writeInt(array.keyAt(i));
            writeValue(array.valueAt(i));
        }
    }

    public SparseArray<Object> readSparseArray(ClassLoader loader) {
        int count = readCount();
        SparseArray<Object> array = count < 0 ? null : new SparseArray<>();
        for (int i = 0; i < count; i++) {
            array.put(readInt(), readValue(loader));
        }
        return array;
    }

    public void writeBundle(Bundle bundle) {
        ParcelValues.writeBundle(this, bundle);
    }

    public Bundle readBundle() {
        return readBundle(null);
    }

    public Bundle readBundle(ClassLoader loader) {
        return ParcelValues.readBundle(this, new Bundle(), loader);
    }

    public void writePersistableBundle(PersistableBundle bundle) {
        ParcelValues.writeBundle(this, bundle);
    }

    public PersistableBundle readPersistableBundle() {
        return readPersistableBundle(null);
    }

    public PersistableBundle readPersistableBundle(ClassLoader loader) {
        return ParcelValues.readBundle(this, new PersistableBundle(), loader);
    }

    public void writeParcelable(Parcelable value, int flags) {
        writeString(value == null ? null : value.getClass().getName());
        if (value != null) {
            value.writeToParcel(this, flags);
        }
    }

    @SuppressWarnings("unchecked")
    public <T extends Parcelable> T readParcelable(ClassLoader loader) {
        return (T) ParcelValues.readParcelable(this, loader);
    }

    public <T> T readParcelable(ClassLoader loader, Class<T> type) {
        return type.cast(ParcelValues.readParcelable(this, loader));
    }

    public void writeParcelableArray(Parcelable[] values, int flags) {
        writeEach(values, value -> writeParcelable(value, flags));
    }

    public Parcelable[] readParcelableArray(ClassLoader loader) {
        return readEach(Parcelable[]::new, in -> ParcelValues.readParcelable(in, loader));
    }

    public <T extends Parcelable> void writeParcelableList(List<T> values, int flags) {
        writeEach(values, value -> writeParcelable(value, flags));
    }

    public <T extends Parcelable> List<T> readParcelableList(List<T> target, ClassLoader loader) {
        refill(target, readEach(in -> in.<T>readParcelable(loader)));
        return target;
    }

    public <T> List<T> readParcelableList(List<T> target, ClassLoader loader, Class<? extends T> type) {
        refill(target, readEach(in -> readParcelable(loader, type)));
        return target;
    }

    public <T> void readList(List<? super T> target, ClassLoader loader, Class<T> type) {
        readEach(in -> target.add(type.cast(readValue(loader))));
    }

    public <T> ArrayList<T> readArrayList(ClassLoader loader, Class<? extends T> type) {
        return readEach(in -> type.cast(readValue(loader)));
    }

    public void writeTypedObject(Parcelable value, int flags) {
        writeBoolean(value != null);
        if (value != null) {
            value.writeToParcel(this, flags);
        }
    }

    public <T> T readTypedObject(Parcelable.Creator<T> creator) {
        return readBoolean() ? creator.createFromParcel(this) : null;
    }

    public void writeTypedArray(Parcelable[] values, int flags) {
        writeEach(values, value -> writeTypedObject(value, flags));
    }

    public <T> T[] createTypedArray(Parcelable.Creator<T> creator) {
        return readEach(creator::newArray, in -> readTypedObject(creator));
    }

    public <T> void readTypedArray(T[] target, Parcelable.Creator<T> creator) {
        copyWhole(createTypedArray(creator), target);
    }

    public void writeTypedList(List<? extends Parcelable> values) {
        writeEach(values, value -> writeTypedObject(value, 0));
    }

    public <T> ArrayList<T> createTypedArrayList(Parcelable.Creator<T> creator) {
        return readEach(in -> readTypedObject(creator));
    }

    public <T> void readTypedList(List<T> target, Parcelable.Creator<T> creator) {
        refill(target, createTypedArrayList(creator));
    }

    public void writeSerializable(Serializable value) {
        writeString(value == null ? null : value.getClass().getName());
        if (value != null) {
            writeByteArray(ParcelValues.serialize(value));
        }
    }

    public Serializable readSerializable() {
        String name = readString();
        return name == null ? null : ParcelValues.deserialize(name, createByteArray());
    }

    public <T> T readSerializable(ClassLoader loader, Class<T> type) {
        return type.cast(readSerializable());
    }
}
