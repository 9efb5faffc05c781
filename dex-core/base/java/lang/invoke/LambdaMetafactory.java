package java.lang.invoke;

import java.io.Serializable;
import jdk.internal.reflect.Members;
import jdk.internal.reflect.Slot;

/** Makes the lambdas of DEX that was built without desugaring. Each has a class that calls the code of a method handle. */
public final class LambdaMetafactory {
    public static final int FLAG_SERIALIZABLE = 1;
    public static final int FLAG_MARKERS = 2;
    public static final int FLAG_BRIDGES = 4;

    /** The position of the flags among the arguments of {@code altMetafactory}. Each list after them starts with its length. */
    private static final int FLAGS = 3;

    private LambdaMetafactory() {}

    public static CallSite metafactory(MethodHandles.Lookup caller, String name, MethodType factory, MethodType erased,
            MethodHandle implementation, MethodType instantiated) throws LambdaConversionException {
        return link(caller, name, factory, Lists.one(erased), implementation, instantiated, Lists.NOTHING);
    }

    public static CallSite altMetafactory(MethodHandles.Lookup caller, String name, MethodType factory, Object... args)
            throws LambdaConversionException {
        int flags = (Integer) args[FLAGS];
        int next = FLAGS + 1;
        Object[] markers = Lists.NOTHING;
        if ((flags & FLAG_MARKERS) != 0) {
            markers = counted(args, next);
            next += 1 + markers.length;
        }
        if ((flags & FLAG_SERIALIZABLE) != 0) {
            markers = Lists.join(markers, Lists.one(Serializable.class));
        }
        Object[] bridges = (flags & FLAG_BRIDGES) == 0 ? Lists.NOTHING : counted(args, next);
        return link(caller, name, factory, Lists.join(Lists.one(args[0]), bridges), (MethodHandle) args[1], (MethodType) args[2], markers);
    }

    private static Object[] counted(Object[] args, int at) {
        return Lists.objects(Lists.slice(args, at + 1, at + 1 + (Integer) args[at]));
    }

    private static Object[] distinct(Object[] all) {
        Object[] kept = Lists.NOTHING;
        for (Object item : all) {
            boolean isNew = true;
            for (Object other : kept) {
                isNew &= other != item;
            }
            kept = isNew ? Lists.join(kept, Lists.one(item)) : kept;
        }
        return kept;
    }

    private static void require(boolean holds, String otherwise) throws LambdaConversionException {
        if (!holds) {
            throw new LambdaConversionException(otherwise);
        }
    }

    /** {@code methods} has the type of the interface's method, and then those of its bridges. */
    private static CallSite link(MethodHandles.Lookup caller, String name, MethodType factory, Object[] methods,
            MethodHandle implementation, MethodType instantiated, Object[] markers) throws LambdaConversionException {
        require(caller.hasFullPrivilegeAccess(), "Invalid caller: " + caller.user.getName());
        require(!name.startsWith("<"), "illegal method name: " + name);
        Class<?>[] interfaces = Lists.join(Lists.NO_TYPES, distinct(Lists.join(Lists.one(factory.result), markers)));
        for (Class<?> type : interfaces) {
            require(type.isInterface(), type.getName() + " is not an interface");
        }
        MethodType erased = ((MethodType) methods[0]).erase();
        Object[] types = distinct(methods);
        String[] descriptors = new String[types.length];
        for (int i = 0; i < types.length; i++) {
            MethodType type = (MethodType) types[i];
            require(type.erase() == erased, "the bridge " + type + " does not fit " + methods[0]);
            descriptors[i] = type.toMethodDescriptorString();
        }

        MethodType captures = factory.erase().changeReturnType(void.class);
        MethodType called = erased.insertParameterTypes(0, captures.parameters);
        require(called.parameters.length <= Invoker.MAX_PARAMETERS, "too many captured values and parameters");
        MethodHandle body = implementation.asFixedArity().asType(instantiated.insertParameterTypes(0, factory.parameters)).asType(called);
        Invoker invoker = Tracer.invoker(called, body.recipe);
        Class<?> type = define(caller.user, interfaces, name, descriptors, captures.toMethodDescriptorString(), invoker);

        Slot constructor = Members.declared(type, Slot.CONSTRUCTOR)[0];
        if (captures.parameters.length > 0) {
            return new ConstantCallSite(Direct.of(Direct.CONSTRUCTOR, constructor, type).asType(factory));
        }
        // Its constructor has nothing to do.
        return new ConstantCallSite(MethodHandles.constant(factory.result, Slot.allocate(type)));
    }

    /** Defines, beside the host, a class whose methods of this name pass what its constructor was given, and their arguments. */
    private static native Class<?> define(
            Class<?> host, Class<?>[] interfaces, String name, String[] methods, String constructor, Invoker invoker);
}
