package java.lang.invoke;

import jdk.internal.reflect.Boxes;

/**
 * One {@code invoke-polymorphic} or {@code invoke-custom}. The VM writes an adapter for each, which calls the public
 * methods here. They are not for programs, but they check what they are given.
 */
public final class Sites {
    private static final int OPERATION = 0xF;

    private final ClassLoader loader;
    private final String descriptor;
    private MethodType type;
    private VarHandle.AccessMode mode;
    private CallSite target;
    /** Of an access to a variable: its shape and operation, if it may be able to skip conversions; otherwise 0. */
    private int fastShape;

    private Sites(Class<?> caller, String descriptor) {
        loader = caller.getClassLoader();
        this.descriptor = descriptor;
    }

    private MethodType type() {
        if (type == null) {
            type = MethodType.resolve(descriptor, loader);
        }
        return type;
    }

    // What the VM calls as it links.

    /** {@code erased} has the letter of each parameter's type, and then that of the result. */
    static Sites polymorphic(Class<?> caller, String name, String descriptor, String erased) {
        Sites site = new Sites(caller, descriptor);
        site.mode = VarHandle.AccessMode.named(name);
        if (site.mode != null) {
            site.fastShape = fastShape(site.mode.operation, erased);
        }
        return site;
    }

    private static int fastShape(int operation, String erased) {
        int operands = Variables.operands(operation);
        int coordinates = erased.length() - 1 - operands;
        if (coordinates < 0 || coordinates > 2 || !"LI".startsWith(erased.substring(0, coordinates))) {
            return 0;
        }
        char letter = erased.charAt(coordinates);
        char result = erased.charAt(erased.length() - 1);
        char natural = operation == Variables.COMPARE_AND_SET ? 'Z' : operation >= Variables.SET && operation <= Variables.SET_VOLATILE ? 'V' : letter;
        boolean agrees = (result == natural || result == 'V') && (operands < 2 || erased.charAt(coordinates + 1) == letter);
        return agrees && "LJISCBZ".indexOf(letter) >= 0 ? shape(coordinates, letter) | operation : 0;
    }

    /** The number of coordinates and the letter of the variable's type, packed as the VM unpacks them. */
    static int shape(int coordinates, char letter) {
        return letter << 8 | coordinates << 4;
    }

    static MethodType methodType(Class<?> caller, String descriptor) {
        return MethodType.resolve(descriptor, caller.getClassLoader());
    }

    static MethodHandle handle(Class<?> caller, int kind, Class<?> owner, String name, String descriptor) {
        MethodHandles.Lookup lookup = new MethodHandles.Lookup(caller, MethodHandles.Lookup.EVERYTHING);
        MethodType type = methodType(caller, kind < Direct.VIRTUAL ? "()" + descriptor : descriptor);
        try {
            return switch (kind) {
                case Direct.GET_FIELD -> lookup.findGetter(owner, name, type.result);
                case Direct.GET_STATIC -> lookup.findStaticGetter(owner, name, type.result);
                case Direct.PUT_FIELD -> lookup.findSetter(owner, name, type.result);
                case Direct.PUT_STATIC -> lookup.findStaticSetter(owner, name, type.result);
                case Direct.STATIC -> lookup.findStatic(owner, name, type);
                case Direct.SPECIAL -> lookup.findSpecial(owner, name, type, caller);
                case Direct.CONSTRUCTOR -> lookup.findConstructor(owner, type);
                default -> lookup.findVirtual(owner, name, type);
            };
        } catch (NoSuchFieldException missing) {
            throw new NoSuchFieldError(missing.getMessage());
        } catch (NoSuchMethodException missing) {
            throw new NoSuchMethodError(missing.getMessage());
        } catch (IllegalAccessException denied) {
            throw new IllegalAccessError(denied.getMessage());
        }
    }

    /** Runs a bootstrap method. {@code args} has room in front for the three that every one takes. */
    static Sites custom(Class<?> caller, String name, String descriptor, MethodHandle bootstrap, Object[] args) {
        Sites site = new Sites(caller, descriptor);
        args[0] = new MethodHandles.Lookup(caller, MethodHandles.Lookup.EVERYTHING);
        args[1] = name;
        args[2] = site.type();
        try {
            Class<?>[] types = new Class<?>[args.length];
            for (int i = 0; i < args.length; i++) {
                types[i] = Boxes.unboxedType(args[i]) != null ? Boxes.unboxedType(args[i]) : args[i].getClass();
            }
            site.target = (CallSite) bootstrap.asType(MethodType.of(Object.class, types)).body.run(args);
            if (site.target == null) {
                throw new ClassCastException("Bootstrap method returned null");
            }
            exactly(site.target.target, site.type());
        } catch (Error error) {
            throw error;
        } catch (Throwable thrown) {
            throw new BootstrapMethodError("Exception from the bootstrap method of " + name + descriptor, thrown);
        }
        return site;
    }

    static MethodHandle exactly(MethodHandle handle, MethodType type) {
        if (handle.type != type) {
            throw new WrongMethodTypeException("Expected " + handle.type + " but was " + type);
        }
        return handle;
    }

    // What adapters call. Only an adapter has its site, so the arguments are of the site's types.

    public static Object invokeExact(Object site, MethodHandle handle, Object[] args) throws Throwable {
        return exactly(handle, ((Sites) site).type()).body.run(args);
    }

    public static Object invoke(Object site, MethodHandle handle, Object[] args) throws Throwable {
        return handle.asType(((Sites) site).type()).body.run(args);
    }

    public static Object invokeTarget(Object site, Object[] args) throws Throwable {
        return ((Sites) site).target.target.body.run(args);
    }

    public static Object access(Object site, VarHandle handle, Object[] args) throws Throwable {
        return handle.access(((Sites) site).mode, ((Sites) site).type(), args);
    }

    /** Whether an access of this shape and operation can use the three methods below. */
    public static boolean fits(VarHandle handle, int shape) {
        return handle.shape == (shape & ~OPERATION) && (handle.operations >> (shape & OPERATION) & 1) != 0;
    }

    private static Object base(VarHandle handle, int shape, boolean isReference, Object given) {
        if (!fits(handle, shape) || shape >> 8 == 'L' != isReference || (shape & OPERATION) > Variables.XOR) {
            throw new WrongMethodTypeException("the access does not fit " + handle);
        }
        return (shape & 0xF0) == 0 ? null : given;
    }

    public static Object reference(VarHandle handle, int shape, Object holder, int index, Object first, Object second) {
        return handle.reference(shape & OPERATION, base(handle, shape, true, holder), index, first, second);
    }

    public static boolean compareAndSet(VarHandle handle, int shape, Object holder, int index, Object first, Object second) {
        return reference(handle, shape, holder, index, first, second) == first;
    }

    public static long primitive(VarHandle handle, int shape, Object holder, int index, long first, long second) {
        Object base = base(handle, shape, false, holder);
        return Variables.primitive(handle, shape & OPERATION, base, handle.locate(shape & OPERATION, base, index), first, second);
    }
}
