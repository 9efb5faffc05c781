package jdk.internal.reflect;

import java.lang.reflect.InvocationTargetException;
import jdk.internal.reflect.MethodWriter.Variable;

/** Code for one method or constructor that reflection often calls. It leaves every error in the arguments to the slot. */
public abstract class Accessor {
    Accessor() {}

    /** What {@code Method.invoke} or {@code Constructor.newInstance} does once it has checked access. */
    public abstract Object call(Object receiver, Object[] args) throws InvocationTargetException;

    /** Null if none can be written. {@code allocated} is the class that a constructor makes. */
    static Accessor of(Slot slot, Class<?> allocated) {
        MethodWriter writer = new MethodWriter(Accessor.class);
        Variable receiver = writer.declare('L');
        Variable args = writer.declare('L');
        int misfit = writer.newLabel();
        int threw = writer.newLabel();

        Class<?>[] types = slot.parameters();
        int first = slot.hasReceiver() || slot.kind == Slot.CONSTRUCTOR ? 1 : 0;
        Variable[] values = new Variable[first + types.length];
        if (slot.hasReceiver()) {
            writer.jumpUnlessInstance(receiver, slot.owner, misfit);
            values[0] = receiver;
        }
        int counted = writer.newLabel();
        writer.jumpIfZero(args, types.length == 0 ? counted : misfit);
        writer.jumpIfDifferent(writer.length(Object[].class, args), writer.literal(types.length), misfit);
        writer.place(counted);
        for (int i = 0; i < types.length; i++) {
            values[first + i] = argument(writer, writer.element(Object[].class, args, i), types[i], misfit);
        }

        boolean constructs = slot.kind == Slot.CONSTRUCTOR;
        if (constructs) {
            values[0] = writer.allocate(allocated);
        }
        int outer = writer.protect(threw);
        Variable result = writer.use(constructs ? MethodWriter.EXACT : MethodWriter.CALL, slot, values);
        writer.protect(outer);
        writer.leave(constructs ? values[0] : result == null ? writer.nothing() : writer.convert(result, 'L'));

        writer.raise(writer.call(Accessor.class, "wrap", writer.placeHandler(threw)));
        writer.place(misfit);
        writer.leave(writer.call(Accessor.class, "callSlowly", writer.given(slot, 'L'), receiver, args));
        return (Accessor) writer.finish(false);
    }

    private static Variable argument(MethodWriter writer, Variable value, Class<?> type, int misfit) {
        if (type == Object.class) {
            return value;
        }
        int fits = writer.newLabel();
        if (!type.isPrimitive()) {
            writer.jumpIfZero(value, fits);
            writer.jumpUnlessInstance(value, type, misfit);
            writer.place(fits);
            return value;
        }
        int differs = writer.newLabel();
        writer.jumpUnlessInstance(value, Boxes.boxedType(type), differs);
        writer.jump(fits);
        writer.place(differs);
        writer.assign(value, writer.call(Boxes.class, "widen", value, writer.type(type)));
        writer.jumpUnlessInstance(value, Boxes.boxedType(type), misfit);
        writer.place(fits);
        return writer.convert(value, Boxes.letter(type));
    }

    // What the code calls.

    static Throwable wrap(Throwable thrown) {
        return new InvocationTargetException(thrown);
    }

    static Object callSlowly(Slot slot, Object receiver, Object[] args) throws ReflectiveOperationException {
        if (slot.kind == Slot.CONSTRUCTOR) {
            return slot.construct(args);
        }
        slot.checkReceiver(receiver);
        return slot.invoke(receiver, args);
    }
}
