package java.lang.reflect;

import jdk.internal.reflect.Boxes;
import jdk.internal.reflect.Generics;
import jdk.internal.reflect.Raw;
import jdk.internal.reflect.Slot;

/** A field of a class. */
public final class Field extends AccessibleObject implements Member {
    Field(Slot slot) {
        super(slot);
    }

    @Override
    public Class<?> getDeclaringClass() {
        return slot.owner;
    }

    @Override
    public String getName() {
        return slot.name;
    }

    @Override
    public int getModifiers() {
        return slot.modifiers;
    }

    @Override
    public boolean isSynthetic() {
        return (slot.modifiers & Slot.SYNTHETIC) != 0;
    }

    public boolean isEnumConstant() {
        return (slot.modifiers & Slot.ENUM) != 0;
    }

    public Class<?> getType() {
        return slot.type();
    }

    public Type getGenericType() {
        String signature = slot.genericSignature();
        return signature == null ? getType() : Generics.ofField(slot.owner, signature);
    }

    public AnnotatedType getAnnotatedType() {
        throw Generics.noTypeAnnotations();
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Field field && field.slot.isSame(slot);
    }

    @Override
    public int hashCode() {
        return slot.owner.getName().hashCode() ^ slot.name.hashCode();
    }

    @Override
    public String toString() {
        return describe(getType());
    }

    public String toGenericString() {
        return describe(getGenericType());
    }

    private String describe(Type type) {
        String modifiers = Modifier.prefix(slot.modifiers & Modifier.fieldModifiers());
        return modifiers + type.getTypeName() + " " + slot.owner.getTypeName() + "." + slot.name;
    }

    public Object get(Object receiver) throws IllegalAccessException {
        slot.checkReceiver(receiver);
        checkAccess(receiver);
        return slot.get(receiver);
    }

    public void set(Object receiver, Object value) throws IllegalAccessException {
        slot.checkReceiver(receiver);
        Object converted = slot.holds(value) ? value : widened(value);
        checkWrite(receiver);
        slot.set(receiver, converted);
    }

    private Object widened(Object value) {
        Object converted = Boxes.widen(value, getType());
        if (converted == Boxes.MISMATCH) {
            String found = value == null ? "null" : value.getClass().getTypeName();
            throw new IllegalArgumentException(getType().isPrimitive() && Boxes.unboxedType(value) != null
                    ? Boxes.invalidConversion(Boxes.unboxedType(value), getType())
                    : "field " + slot.owner.getTypeName() + "." + slot.name + " has type " + getType().getTypeName() + ", got " + found);
        }
        return converted;
    }

    private void checkWrite(Object receiver) throws IllegalAccessException {
        checkAccess(receiver);
        // Compiled code takes a static final field for a constant.
        if (Modifier.isFinal(slot.modifiers) && (!unchecked || !slot.hasReceiver() || slot.owner.isRecord()) || slot.describesPath()) {
            Raw.rarely();
            throw new IllegalAccessException("Cannot set " + Modifier.toString(slot.modifiers & Modifier.fieldModifiers())
                    + " field " + slot.describe() + " of class java.lang.Class<" + slot.owner.getTypeName() + ">");
        }
    }

    /** Reads a primitive field of this size. */
    private long read(Object receiver, int size) throws IllegalAccessException {
        slot.checkReceiver(receiver);
        checkAccess(receiver);
        return slot.read(receiver, size);
    }

    private void write(Object receiver, int size, long bits) throws IllegalAccessException {
        slot.checkReceiver(receiver);
        checkWrite(receiver);
        slot.write(receiver, size, bits);
    }

    private Object getAs(Object receiver, Class<?> type) throws IllegalAccessException {
        Object value = get(receiver);
        if (!getType().isPrimitive()) {
            throw new IllegalArgumentException("Not a primitive field: " + slot.describe());
        }
        return Boxes.widenOrThrow(value, type);
    }

    private void setFrom(Object receiver, Object value) throws IllegalAccessException {
        if (!getType().isPrimitive()) {
            throw new IllegalArgumentException("Not a primitive field: " + slot.describe());
        }
        set(receiver, value);
    }

    public boolean getBoolean(Object receiver) throws IllegalAccessException {
        return slot.letter == 'Z' ? read(receiver, 1) != 0 : (Boolean) getAs(receiver, boolean.class);
    }

    public void setBoolean(Object receiver, boolean value) throws IllegalAccessException {
        if (slot.letter == 'Z') {
            write(receiver, 1, value ? 1 : 0);
        } else {
            setFrom(receiver, value);
        }
    }

    public byte getByte(Object receiver) throws IllegalAccessException {
        return slot.letter == 'B' ? (byte) read(receiver, 1) : (Byte) getAs(receiver, byte.class);
    }

    public void setByte(Object receiver, byte value) throws IllegalAccessException {
        if (slot.letter == 'B') {
            write(receiver, 1, value);
        } else {
            setFrom(receiver, value);
        }
    }

    public char getChar(Object receiver) throws IllegalAccessException {
        return slot.letter == 'C' ? (char) read(receiver, 2) : (Character) getAs(receiver, char.class);
    }

    public void setChar(Object receiver, char value) throws IllegalAccessException {
        if (slot.letter == 'C') {
            write(receiver, 2, value);
        } else {
            setFrom(receiver, value);
        }
    }

    public short getShort(Object receiver) throws IllegalAccessException {
        return slot.letter == 'S' ? (short) read(receiver, 2) : (Short) getAs(receiver, short.class);
    }

    public void setShort(Object receiver, short value) throws IllegalAccessException {
        if (slot.letter == 'S') {
            write(receiver, 2, value);
        } else {
            setFrom(receiver, value);
        }
    }

    public int getInt(Object receiver) throws IllegalAccessException {
        return slot.letter == 'I' ? (int) read(receiver, 4) : (Integer) getAs(receiver, int.class);
    }

    public void setInt(Object receiver, int value) throws IllegalAccessException {
        if (slot.letter == 'I') {
            write(receiver, 4, value);
        } else {
            setFrom(receiver, value);
        }
    }

    public long getLong(Object receiver) throws IllegalAccessException {
        return slot.letter == 'J' ? read(receiver, 8) : slot.letter == 'I' ? getInt(receiver) : (Long) getAs(receiver, long.class);
    }

    public void setLong(Object receiver, long value) throws IllegalAccessException {
        if (slot.letter == 'J') {
            write(receiver, 8, value);
        } else {
            setFrom(receiver, value);
        }
    }

    public float getFloat(Object receiver) throws IllegalAccessException {
        return slot.letter == 'F' ? Float.intBitsToFloat((int) read(receiver, 4)) : (Float) getAs(receiver, float.class);
    }

    public void setFloat(Object receiver, float value) throws IllegalAccessException {
        if (slot.letter == 'F') {
            write(receiver, 4, Float.floatToRawIntBits(value));
        } else {
            setFrom(receiver, value);
        }
    }

    public double getDouble(Object receiver) throws IllegalAccessException {
        if (slot.letter == 'D') {
            return Double.longBitsToDouble(read(receiver, 8));
        }
        return slot.letter == 'F' ? getFloat(receiver) : slot.letter == 'I' ? (double) getInt(receiver) : (Double) getAs(receiver, double.class);
    }

    public void setDouble(Object receiver, double value) throws IllegalAccessException {
        if (slot.letter == 'D') {
            write(receiver, 8, Double.doubleToRawLongBits(value));
        } else {
            setFrom(receiver, value);
        }
    }
}
