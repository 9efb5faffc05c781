package java.lang.reflect;

import java.lang.annotation.Annotation;
import jdk.internal.reflect.Annotations;
import jdk.internal.reflect.Generics;
import jdk.internal.reflect.Slot;

/** A component of a record, described by its field. */
public final class RecordComponent implements AnnotatedElement {
    private final Slot slot;

    RecordComponent(Slot slot) {
        this.slot = slot;
    }

    public String getName() {
        return slot.name;
    }

    public Class<?> getType() {
        return slot.type();
    }

    public String getGenericSignature() {
        return slot.genericSignature();
    }

    public Type getGenericType() {
        return new Field(slot).getGenericType();
    }

    public AnnotatedType getAnnotatedType() {
        throw Generics.noTypeAnnotations();
    }

    public Method getAccessor() {
        try {
            return slot.owner.getDeclaredMethod(slot.name);
        } catch (NoSuchMethodException removed) {
            return null;
        }
    }

    public Class<?> getDeclaringRecord() {
        return slot.owner;
    }

    @Override
    public <T extends Annotation> T getAnnotation(Class<T> type) {
        return Annotations.find(getDeclaredAnnotations(), type);
    }

    @Override
    public Annotation[] getAnnotations() {
        return getDeclaredAnnotations();
    }

    @Override
    public Annotation[] getDeclaredAnnotations() {
        return Annotations.ofComponent(slot);
    }

    @Override
    public String toString() {
        return getType().getTypeName() + " " + getName();
    }
}
