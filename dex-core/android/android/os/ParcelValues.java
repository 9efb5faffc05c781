package android.os;

import android.text.TextUtils;
import android.util.SparseArray;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.util.List;
import java.util.Map;
import jdk.internal.android.NotSuppliedError;

/** Objects in a parcel, each after the number of its type. */
final class ParcelValues {
    private static final int NULL = -1;
    private static final int BUNDLE_MAGIC = 0x4c444e42;

    /** In the order of Android's numbers for them. */
    private enum Kind {
        STRING, INTEGER, MAP, BUNDLE, PARCELABLE, SHORT, LONG, FLOAT, DOUBLE, BOOLEAN, CHAR_SEQUENCE, LIST, SPARSE_ARRAY,
        BYTES, STRINGS, BINDER, PARCELABLES, OBJECTS, INTS, LONGS, BYTE, SERIALIZABLE, SPARSE_BOOLEANS, BOOLEANS,
        CHAR_SEQUENCES, PERSISTABLE_BUNDLE, SIZE, SIZE_F, DOUBLES, CHAR, SHORTS, CHARS, FLOATS;

        /** Whether the value follows its length in bytes. */
        boolean hasLength() {
            return switch (this) {
                case MAP, PARCELABLE, LIST, SPARSE_ARRAY, PARCELABLES, OBJECTS, SERIALIZABLE -> true;
                default -> false;
            };
        }
    }

    /** A value has the kind of the first of these types that it is an instance of. */
    private static final List<Map.Entry<Class<?>, Kind>> KINDS = List.of(
            Map.entry(String.class, Kind.STRING),
            Map.entry(Integer.class, Kind.INTEGER),
            Map.entry(Map.class, Kind.MAP),
            Map.entry(Bundle.class, Kind.BUNDLE),
            Map.entry(PersistableBundle.class, Kind.PERSISTABLE_BUNDLE),
            Map.entry(Parcelable.class, Kind.PARCELABLE),
            Map.entry(Short.class, Kind.SHORT),
            Map.entry(Long.class, Kind.LONG),
            Map.entry(Float.class, Kind.FLOAT),
            Map.entry(Double.class, Kind.DOUBLE),
            Map.entry(Boolean.class, Kind.BOOLEAN),
            Map.entry(CharSequence.class, Kind.CHAR_SEQUENCE),
            Map.entry(List.class, Kind.LIST),
            Map.entry(SparseArray.class, Kind.SPARSE_ARRAY),
            Map.entry(boolean[].class, Kind.BOOLEANS),
            Map.entry(byte[].class, Kind.BYTES),
            Map.entry(String[].class, Kind.STRINGS),
            Map.entry(CharSequence[].class, Kind.CHAR_SEQUENCES),
            Map.entry(Parcelable[].class, Kind.PARCELABLES),
            Map.entry(int[].class, Kind.INTS),
            Map.entry(long[].class, Kind.LONGS),
            Map.entry(Byte.class, Kind.BYTE),
            Map.entry(double[].class, Kind.DOUBLES),
            Map.entry(Character.class, Kind.CHAR),
            Map.entry(short[].class, Kind.SHORTS),
            Map.entry(char[].class, Kind.CHARS),
            Map.entry(float[].class, Kind.FLOATS),
            Map.entry(Serializable.class, Kind.SERIALIZABLE));

    private ParcelValues() {}

    private static Kind kindOf(Object value) {
        if (value.getClass() == Object[].class) {
            return Kind.OBJECTS;
        }
        for (Map.Entry<Class<?>, Kind> entry : KINDS) {
            if (entry.getKey().isInstance(value)) {
                return entry.getValue();
            }
        }
        throw new IllegalArgumentException("Parcel: unknown type for value " + value);
    }

    static void write(Parcel out, Object value) {
        if (value == null) {
            out.writeInt(NULL);
            return;
        }
        Kind kind = kindOf(value);
        out.writeInt(kind.ordinal());
        if (kind.hasLength()) {
            out.writeInt(0);
        }
        int start = out.dataPosition();
        writeBare(out, kind, value);
        if (kind.hasLength()) {
            patchLength(out, start - 4, start);
        }
    }

    private static void patchLength(Parcel out, int at, int start) {
        int end = out.dataPosition();
        out.setDataPosition(at);
        out.writeInt(end - start);
        out.setDataPosition(end);
    }

    private static void writeBare(Parcel out, Kind kind, Object value) {
        switch (kind) {
            case STRING -> out.writeString((String) value);
            case INTEGER, SHORT, BYTE -> out.writeInt(((Number) value).intValue());
            case CHAR -> out.writeInt((Character) value);
            case LONG -> out.writeLong((Long) value);
            case FLOAT -> out.writeFloat((Float) value);
            case DOUBLE -> out.writeDouble((Double) value);
            case BOOLEAN -> out.writeBoolean((Boolean) value);
            case CHAR_SEQUENCE -> TextUtils.writeToParcel((CharSequence) value, out, 0);
            case MAP -> out.writeMap((Map<?, ?>) value);
            case BUNDLE, PERSISTABLE_BUNDLE -> writeBundle(out, (BaseBundle) value);
            case PARCELABLE -> out.writeParcelable((Parcelable) value, 0);
            case LIST -> out.writeList((List<?>) value);
            case SPARSE_ARRAY -> out.writeSparseArray((SparseArray<?>) value);
            case BYTES -> out.writeByteArray((byte[]) value);
            case STRINGS -> out.writeStringArray((String[]) value);
            case CHAR_SEQUENCES -> out.writeEach((CharSequence[]) value, text -> TextUtils.writeToParcel(text, out, 0));
            case PARCELABLES -> out.writeParcelableArray((Parcelable[]) value, 0);
            case OBJECTS -> out.writeArray((Object[]) value);
            case BOOLEANS, INTS, LONGS, DOUBLES, SHORTS, CHARS, FLOATS -> writePrimitives(out, value);
            default -> out.writeSerializable((Serializable) value);
        }
    }

    static Object read(Parcel in, ClassLoader loader) {
        int code = in.readInt();
        if (code == NULL) {
            return null;
        }
        if (code < 0 || code >= Kind.values().length) {
            throw new BadParcelableException("Unmarshalling unknown type code " + code);
        }
        Kind kind = Kind.values()[code];
        if (kind.hasLength()) {
            in.readInt();
        }
        return readBare(in, kind, loader);
    }

    private static Object readBare(Parcel in, Kind kind, ClassLoader loader) {
        return switch (kind) {
            case STRING -> in.readString();
            case INTEGER -> in.readInt();
            case SHORT -> (short) in.readInt();
            case BYTE -> in.readByte();
            case CHAR -> (char) in.readInt();
            case LONG -> in.readLong();
            case FLOAT -> in.readFloat();
            case DOUBLE -> in.readDouble();
            case BOOLEAN -> in.readBoolean();
            case CHAR_SEQUENCE -> TextUtils.CHAR_SEQUENCE_CREATOR.createFromParcel(in);
            case MAP -> in.readHashMap(loader);
            case BUNDLE -> in.readBundle(loader);
            case PERSISTABLE_BUNDLE -> in.readPersistableBundle();
            case PARCELABLE -> in.readParcelable(loader);
            case LIST -> in.readArrayList(loader);
            case SPARSE_ARRAY -> in.readSparseArray(loader);
            case BYTES -> in.createByteArray();
            case STRINGS -> in.createStringArray();
            case CHAR_SEQUENCES -> in.readEach(CharSequence[]::new, TextUtils.CHAR_SEQUENCE_CREATOR::createFromParcel);
            case PARCELABLES -> in.readParcelableArray(loader);
            case OBJECTS -> in.readArray(loader);
            case BOOLEANS -> readPrimitives(in, boolean.class);
            case INTS -> readPrimitives(in, int.class);
            case LONGS -> readPrimitives(in, long.class);
            case DOUBLES -> readPrimitives(in, double.class);
            case SHORTS -> readPrimitives(in, short.class);
            case CHARS -> readPrimitives(in, char.class);
            case FLOATS -> readPrimitives(in, float.class);
            case SERIALIZABLE -> in.readSerializable();
            default -> throw new NotSuppliedError("a parcel's value of the kind " + kind + " is not supplied");
        };
    }

    static void writePrimitives(Parcel out, Object array) {
        int length = array == null ? -1 : Array.getLength(array);
        out.writeInt(length);
        for (int i = 0; i < length; i++) {
            Object element = Array.get(array, i);
            writeBare(out, kindOf(element), element);
        }
    }

    static Object readPrimitives(Parcel in, Class<?> type) {
        int length = in.readInt();
        if (length < 0 || length > in.dataAvail() / 4) {
            return null;
        }
        Object array = Array.newInstance(type, length);
        for (int i = 0; i < length; i++) {
            Array.set(array, i, readBare(in, kindOf(Array.get(array, i)), null));
        }
        return array;
    }

    static void writeBundle(Parcel out, BaseBundle bundle) {
        int lengthAt = out.dataPosition();
        out.writeInt(bundle == null ? -1 : 0);
        if (bundle == null || bundle.isEmpty()) {
            return;
        }
        out.writeInt(BUNDLE_MAGIC);
        int start = out.dataPosition();
        out.writeInt(bundle.size());
        for (String key : bundle.keySet()) {
            out.writeString(key);
            write(out, bundle.get(key));
        }
        patchLength(out, lengthAt, start);
    }

    /** Fills the bundle and returns it, unless null was written. */
    static <T extends BaseBundle> T readBundle(Parcel in, T bundle, ClassLoader loader) {
        int length = in.readInt();
        if (length <= 0) {
            return length < 0 ? null : bundle;
        }
        int magic = in.readInt();
        if (magic != BUNDLE_MAGIC) {
            throw new IllegalStateException("Bad magic number for Bundle: 0x" + Integer.toHexString(magic));
        }
        for (int left = in.readCount(); left > 0; left--) {
            bundle.map.put(in.readString(), read(in, loader));
        }
        return bundle;
    }

    static Parcelable readParcelable(Parcel in, ClassLoader loader) {
        String name = in.readString();
        if (name == null) {
            return null;
        }
        Object creator = creatorOf(name, loader != null ? loader : ClassLoader.getSystemClassLoader());
        if (creator instanceof Parcelable.ClassLoaderCreator<?> withLoader) {
            return (Parcelable) withLoader.createFromParcel(in, loader);
        }
        return (Parcelable) ((Parcelable.Creator<?>) creator).createFromParcel(in);
    }

    private static Object creatorOf(String name, ClassLoader loader) {
        try {
            Field field = Class.forName(name, false, loader).getField("CREATOR");
            field.setAccessible(true);
            return field.get(null);
        } catch (ClassNotFoundException e) {
            throw new BadParcelableException("ClassNotFoundException when unmarshalling: " + name, e);
        } catch (ReflectiveOperationException e) {
            throw new BadParcelableException(
                    "Parcelable protocol requires a Parcelable.Creator object called CREATOR on class " + name, e);
        }
    }

    static byte[] serialize(Serializable value) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(value);
        } catch (IOException e) {
            throw new BadParcelableException("Parcelable encountered IOException writing serializable object (name = "
                    + value.getClass().getName() + ")", e);
        }
        return bytes.toByteArray();
    }

    static Serializable deserialize(String name, byte[] bytes) {
        try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes))) {
            return (Serializable) in.readObject();
        } catch (IOException | ClassNotFoundException e) {
            throw new BadParcelableException("Parcelable encountered " + e.getClass().getSimpleName()
                    + " reading a Serializable object (name = " + name + ")", e);
        }
    }
}
