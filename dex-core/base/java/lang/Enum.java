package java.lang;

import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.ObjectStreamException;
import java.io.Serializable;
import java.lang.constant.ClassDesc;
import java.lang.constant.Constable;
import java.lang.constant.ConstantDesc;
import java.util.Optional;

/** The superclass of every enum. */
@SuppressWarnings("serial") // Enums are serialized by name, and have no version.
public abstract class Enum<E extends Enum<E>> implements Constable, Comparable<E>, Serializable {
    private final String name;
    private final int ordinal;

    protected Enum(String name, int ordinal) {
        this.name = name;
        this.ordinal = ordinal;
    }

    public final String name() {
        return name;
    }

    public final int ordinal() {
        return ordinal;
    }

    @Override
    public String toString() {
        return name;
    }

    @Override
    public final boolean equals(Object other) {
        return this == other;
    }

    @Override
    public final int hashCode() {
        return System.identityHashCode(this);
    }

    @Override
    protected final Object clone() throws CloneNotSupportedException {
        throw new CloneNotSupportedException();
    }

    @Override
    public final int compareTo(E other) {
        if (getClass() != other.getClass() && getDeclaringClass() != other.getDeclaringClass()) {
            throw new ClassCastException();
        }
        return ordinal - other.ordinal();
    }

    @SuppressWarnings("unchecked")
    public final Class<E> getDeclaringClass() {
        // A constant with a body is an instance of a subclass of its enum.
        Class<?> parent = getClass().getSuperclass();
        return (Class<E>) (parent == Enum.class ? getClass() : parent);
    }

    @Override
    public final Optional<EnumDesc<E>> describeConstable() {
        return Optional.of(EnumDesc.of(ClassDesc.of(getDeclaringClass().getName()), name));
    }

    public static <T extends Enum<T>> T valueOf(Class<T> type, String name) {
        T[] constants = Checks.notNull(type, "enumType == null").getEnumConstantsShared();
        Checks.notNull(name, "Name is null");
        if (constants == null) {
            throw new IllegalArgumentException(type + " is not an enum type.");
        }
        int hash = name.hashCode();
        for (T constant : constants) {
            String own = constant.name();
            if (own != null && own.hashCode() == hash && name.equals(own)) {
                return constant;
            }
        }
        throw new IllegalArgumentException("No enum constant " + type.getCanonicalName() + "." + name);
    }

    @Override
    protected final void finalize() {}

    private void readObject(ObjectInputStream in) throws ObjectStreamException {
        readObjectNoData();
    }

    private void readObjectNoData() throws ObjectStreamException {
        throw new InvalidObjectException("can't deserialize enum");
    }

    @FromJdk
    public abstract static class EnumDesc<E extends Enum<E>> implements ConstantDesc {
        private EnumDesc() {}

        public static native <E extends Enum<E>> EnumDesc<E> of(ClassDesc type, String name);
    }
}
