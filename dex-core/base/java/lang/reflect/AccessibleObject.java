package java.lang.reflect;

import java.lang.annotation.Annotation;
import jdk.internal.reflect.Annotations;
import jdk.internal.reflect.Raw;
import jdk.internal.reflect.Slot;

/** A member whose access checks can be switched off. The class library's own hidden members stay closed to programs. */
public class AccessibleObject implements AnnotatedElement {
    final Slot slot;
    boolean unchecked;

    protected AccessibleObject() {
        this(null);
    }

    AccessibleObject(Slot slot) {
        this.slot = slot;
    }

    public static void setAccessible(AccessibleObject[] members, boolean flag) {
        for (AccessibleObject member : members) {
            member.setAccessible(flag);
        }
    }

    public void setAccessible(boolean flag) {
        if (flag && !trySetAccessible()) {
            throw new InaccessibleObjectException("Unable to make " + this + " accessible: it is internal to the class library");
        }
        unchecked = flag;
    }

    public final boolean trySetAccessible() {
        unchecked = unchecked || slot == null || slot.isOpen() || Slot.caller().getClassLoader() == null;
        return unchecked;
    }

    public boolean isAccessible() {
        return unchecked;
    }

    public final boolean canAccess(Object receiver) {
        if (slot != null && (slot.hasReceiver() ? !slot.owner.isInstance(receiver) : receiver != null)) {
            throw new IllegalArgumentException("wrong object for " + this);
        }
        return unchecked || slot == null || slot.isAccessibleTo(Slot.caller(), receiver);
    }

    /** Whether the caller is known to have access, whatever the receiver. The compiler knows who calls inlined code. */
    final boolean isKnownAccessible() {
        return slot.isPublicToAll || unchecked || slot.hasAdmitted(Slot.caller());
    }

    final void checkAccess(Object receiver) throws IllegalAccessException {
        if (!isKnownAccessible()) {
            Raw.rarely();
            slot.checkAccess(Slot.caller(), receiver);
        }
    }

    @Override
    public <T extends Annotation> T getAnnotation(Class<T> type) {
        return Annotations.find(slot.annotations(), type);
    }

    @Override
    public Annotation[] getAnnotations() {
        return getDeclaredAnnotations();
    }

    @Override
    public Annotation[] getDeclaredAnnotations() {
        return slot.annotations().clone();
    }
}
