package java.lang.reflect;

import jdk.internal.reflect.Accessor;
import jdk.internal.reflect.Generics;
import jdk.internal.reflect.Raw;
import jdk.internal.reflect.Slot;

/** A constructor of a class. */
public final class Constructor<T> extends Executable {
    Constructor(Slot slot) {
        super(slot);
    }

    @Override
    @SuppressWarnings("unchecked")
    public Class<T> getDeclaringClass() {
        return (Class<T>) slot.owner;
    }

    @Override
    public String getName() {
        return slot.owner.getName();
    }

    @Override
    @SuppressWarnings("unchecked")
    public TypeVariable<Constructor<T>>[] getTypeParameters() {
        return (TypeVariable<Constructor<T>>[]) Generics.variables(this, slot.genericSignature());
    }

    @Override
    String head(boolean generic) {
        return slot.owner.getTypeName();
    }

    @SuppressWarnings("unchecked")
    public T newInstance(Object... args) throws InstantiationException, IllegalAccessException, InvocationTargetException {
        Accessor accessor = slot.accessor;
        if (accessor != null) {
            checkAccess(null);
            return (T) accessor.call(null, args);
        }
        Raw.rarely();
        if ((slot.owner.getModifiers() & Slot.ENUM) != 0) {
            throw new IllegalArgumentException("Cannot reflectively create enum objects");
        }
        checkAccess(null);
        return (T) slot.construct(args);
    }
}
