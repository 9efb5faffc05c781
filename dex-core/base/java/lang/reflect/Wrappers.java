package java.lang.reflect;

import jdk.internal.reflect.Slot;

/** Makes this package's objects for the rest of the core. It is of no use to programs, which cannot get a slot. */
public final class Wrappers {
    private Wrappers() {}

    /** A new {@code Field}, {@code Method}, {@code Constructor} or {@code RecordComponent}. */
    @SuppressWarnings("exports")
    public static Object wrap(Slot slot, Class<?> wrapper) {
        if (wrapper == Method.class) {
            return new Method(slot);
        }
        if (wrapper == Field.class) {
            return new Field(slot);
        }
        return wrapper == Constructor.class ? new Constructor<>(slot) : new RecordComponent(slot);
    }
}
