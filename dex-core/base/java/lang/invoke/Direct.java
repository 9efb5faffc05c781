package java.lang.invoke;

import java.lang.reflect.Modifier;
import jdk.internal.reflect.Members;
import jdk.internal.reflect.Slot;
import jdk.internal.reflect.Types;

/** Handles on one field, method or constructor, and finding that by name. */
final class Direct {
    // The kinds of reference, as MethodHandleInfo numbers them.
    static final int GET_FIELD = 1;
    static final int GET_STATIC = 2;
    static final int PUT_FIELD = 3;
    static final int PUT_STATIC = 4;
    static final int VIRTUAL = 5;
    static final int STATIC = 6;
    static final int SPECIAL = 7;
    static final int CONSTRUCTOR = 8;
    static final int INTERFACE = 9;

    private static final int VARARGS = 0x80;

    private Direct() {}

    /** The member that a reference through a class means; null if there is none. */
    static Slot find(Class<?> through, int kind, String name, String descriptor) {
        for (Class<?> type = through; type != null; type = kind == Slot.CONSTRUCTOR ? null : type.getSuperclass()) {
            Slot own = named(Members.declared(type, kind), name, descriptor);
            if (own != null) {
                return own;
            }
        }
        if (kind != Slot.METHOD) {
            return kind == Slot.FIELD ? named(Members.publicFields(through), name, descriptor) : null;
        }
        Slot inherited = named(Members.publicMethods(through), name, descriptor);
        return inherited != null ? inherited : named(Members.publicMethods(Object.class), name, descriptor);
    }

    private static Slot named(Slot[] slots, String name, String descriptor) {
        for (Slot slot : slots) {
            if (name.equals(slot.name) && slot.descriptor.equals(descriptor)) {
                return slot;
            }
        }
        return null;
    }

    /** {@code receiver} is the type of the handle's first parameter, if the member has one: its owner or a subtype. */
    static MethodHandle of(int kind, Slot slot, Class<?> receiver) {
        Lists.require(!slot.hasReceiver() || slot.owner.isAssignableFrom(receiver), "the receiver does not have the member");
        Class<?> result = kind == CONSTRUCTOR ? slot.owner : kind == PUT_FIELD || kind == PUT_STATIC ? void.class : slot.type();
        MethodType type = MethodType.of(result, parameters(kind, slot, receiver));
        boolean alwaysFails = kind == CONSTRUCTOR ? !slot.canAllocate() : kind == SPECIAL && Modifier.isAbstract(slot.modifiers);
        MethodHandle handle = alwaysFails ? new MethodHandle(type, args -> run(kind, slot, args))
                : new MethodHandle(type, (steps, args) -> steps.use(kind, slot, args));
        handle.member = slot;
        handle.kind = kind == VIRTUAL && receiver.isInterface() ? INTERFACE : kind;
        boolean isVarArgs = slot.kind != Slot.FIELD && (slot.modifiers & VARARGS) != 0 && slot.parameters().length > 0;
        return isVarArgs && type.lastParameterType().isArray() ? handle.withVarargs(true) : handle;
    }

    /** Those of a handle on the member. They may be shared, and are not to be changed. */
    static Class<?>[] parameters(int kind, Slot slot, Class<?> receiver) {
        boolean reads = kind == GET_FIELD || kind == GET_STATIC;
        Class<?>[] own = slot.kind != Slot.FIELD ? slot.parameters() : reads ? Lists.NO_TYPES : new Class<?>[] {slot.type()};
        return slot.hasReceiver() ? Lists.splice(own, 0, 0, Lists.one(receiver)) : own;
    }

    static Object run(int kind, Slot slot, Object[] args) throws ReflectiveOperationException {
        Object receiver = kind == CONSTRUCTOR ? slot.allocate() : slot.hasReceiver() ? args[0] : null;
        if (slot.hasReceiver()) {
            Helpers.checkReceiver(receiver);
        }
        if (kind == SPECIAL && Modifier.isAbstract(slot.modifiers)) {
            throw new IllegalAccessException("a special handle cannot run the abstract method " + slot.describe());
        }
        if (Modifier.isStatic(slot.modifiers)) {
            Types.initialise(slot.owner);
        }
        if (kind == GET_FIELD || kind == GET_STATIC) {
            return slot.get(receiver);
        }
        if (slot.kind == Slot.FIELD) {
            slot.set(receiver, args[args.length - 1]);
            return null;
        }
        Object result = slot.call(receiver, slot.hasReceiver() ? Lists.slice(args, 1, args.length) : args, kind == VIRTUAL || kind == INTERFACE);
        return kind == CONSTRUCTOR ? receiver : result;
    }
}
