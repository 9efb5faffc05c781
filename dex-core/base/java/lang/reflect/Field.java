package java.lang.reflect;

import jdk.internal.reflect.Boxes;
import jdk.internal.reflect.Generics;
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
        Object converted = Boxes.widen(value, getType());
        if (converted == Boxes.MISMATCH) {
            String found = value == null ? "null" : value.getClass().getTypeName();
            throw new IllegalArgumentException(getType().isPrimitive() && Boxes.unboxedType(value) != null
                    ? Boxes.invalidConversion(Boxes.unboxedType(value), getType())
                    : "field " + slot.owner.getTypeName() + "." + slot.name + " has type " + getType().getTypeName() + ", got " + found);
        }
        checkAccess(receiver);
        // Compiled code takes a static final field for a constant.
        if (Modifier.isFinal(slot.modifiers) && (!unchecked || !slot.hasReceiver() || slot.owner.isRecord()) || slot.describesPath()) {
            throw new IllegalAccessException("Cannot set " + Modifier.toString(slot.modifiers & Modifier.fieldModifiers())
                    + " field " + slot.describe() + " of class java.lang.Class<" + slot.owner.getTypeName() + ">");
        }
        slot.set(receiver, converted);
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
        return (Boolean) getAs(receiver, boolean.class);
    }

    public void setBoolean(Object receiver, boolean value) throws IllegalAccessException {
        setFrom(receiver, value);
    }

    public byte getByte(Object receiver) throws IllegalAccessException {
        return (Byte) getAs(receiver, byte.class);
    }

    public void setByte(Object receiver, byte value) throws IllegalAccessException {
        setFrom(receiver, value);
    }

    public char getChar(Object receiver) throws IllegalAccessException {
        return (Character) getAs(receiver, char.class);
    }

    public void setChar(Object receiver, char value) throws IllegalAccessException {
        setFrom(receiver, value);
    }

    public short getShort(Object receiver) throws IllegalAccessException {
        return (Short) getAs(receiver, short.class);
    }

    public void setShort(Object receiver, short value) throws IllegalAccessException {
        setFrom(receiver, value);
    }

    public int getInt(Object receiver) throws IllegalAccessException {
        return (Integer) getAs(receiver, int.class);
    }

    public void setInt(Object receiver, int value) throws IllegalAccessException {
        setFrom(receiver, value);
    }

    public long getLong(Object receiver) throws IllegalAccessException {
        return (Long) getAs(receiver, long.class);
    }

    public void setLong(Object receiver, long value) throws IllegalAccessException {
        setFrom(receiver, value);
    }

    public float getFloat(Object receiver) throws IllegalAccessException {
        return (Float) getAs(receiver, float.class);
    }

    public void setFloat(Object receiver, float value) throws IllegalAccessException {
        setFrom(receiver, value);
    }

    public double getDouble(Object receiver) throws IllegalAccessException {
        return (Double) getAs(receiver, double.class);
    }

    public void setDouble(Object receiver, double value) throws IllegalAccessException {
        setFrom(receiver, value);
    }
}
