package java.lang.reflect;

import jdk.internal.reflect.Accessor;
import jdk.internal.reflect.Annotations;
import jdk.internal.reflect.Generics;
import jdk.internal.reflect.Raw;
import jdk.internal.reflect.Slot;

/** A method of a class or interface. */
public final class Method extends Executable {
    private static final int BRIDGE = 0x40;

    Method(Slot slot) {
        super(slot);
    }

    @Override
    public String getName() {
        return slot.name;
    }

    public Class<?> getReturnType() {
        return slot.type();
    }

    public Type getGenericReturnType() {
        String signature = slot.genericSignature();
        return signature == null ? getReturnType() : Generics.result(this, signature);
    }

    @Override
    @SuppressWarnings("unchecked")
    public TypeVariable<Method>[] getTypeParameters() {
        return (TypeVariable<Method>[]) Generics.variables(this, slot.genericSignature());
    }

    public boolean isBridge() {
        return (slot.modifiers & BRIDGE) != 0;
    }

    public boolean isDefault() {
        int kind = slot.modifiers & (Modifier.PUBLIC | Modifier.ABSTRACT | Modifier.STATIC);
        return kind == Modifier.PUBLIC && slot.owner.isInterface();
    }

    public Object getDefaultValue() {
        return Annotations.defaultValue(slot);
    }

    @Override
    String head(boolean generic) {
        Type result = generic ? getGenericReturnType() : getReturnType();
        return result.getTypeName() + " " + slot.owner.getTypeName() + "." + slot.name;
    }

    public Object invoke(Object receiver, Object... args) throws IllegalAccessException, InvocationTargetException {
        Accessor accessor = slot.accessor;
        if (accessor == null || !isKnownAccessible()) {
            Raw.rarely();
            slot.checkReceiver(receiver);
            checkAccess(receiver);
            if (accessor == null) {
                return slot.invoke(receiver, args);
            }
        }
        return accessor.call(receiver, args);
    }
}
