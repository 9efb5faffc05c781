package java.lang.invoke;

import jdk.internal.reflect.Boxes;
import jdk.internal.reflect.Raw;

/**
 * One {@code invoke-polymorphic} or {@code invoke-custom}. The VM writes an adapter for each, which calls the public
 * methods here. They are not for programs, but they check what they are given.
 */
public final class Sites {
    private static final int OPERATION = 0xF;

    private final ClassLoader loader;
    private final String descriptor;
    /** Of an access to a variable: its shape and operation, if it may be able to skip conversions; otherwise 0. */
    private int fastShape;

    // These are set once, so the compiler folds them.
    private MethodType type;
    private VarHandle.AccessMode mode;
    /** What an {@code invoke-custom} calls. */
    private MethodHandle target;
    private VarHandle firstVariable;
    private Access firstAccess;

    /** A variable, and the method handle that this site's access of it comes to. */
    private static final class Access {
        final VarHandle variable;
        final MethodHandle handle;

        Access(VarHandle variable, MethodHandle handle) {
            this.variable = variable;
            this.handle = handle;
        }
    }

    private Sites(Class<?> caller, String descriptor) {
        loader = caller.getClassLoader();
        this.descriptor = descriptor;
    }

    private MethodType type() {
        if (type == null) {
            Raw.rarely();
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
        return agrees && letter != 'V' ? shape(coordinates, letter) | operation : 0;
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
            CallSite linked = (CallSite) bootstrap.asType(MethodType.of(Object.class, types)).run(args);
            if (linked == null) {
                throw new ClassCastException("Bootstrap method returned null");
            }
            MethodHandle target = Helpers.exactly(linked.target, site.type());
            site.target = linked instanceof ConstantCallSite ? target : linked.invoker();
        } catch (Error error) {
            throw error;
        } catch (Throwable thrown) {
            throw new BootstrapMethodError("Exception from the bootstrap method of " + name + descriptor, thrown);
        }
        return site;
    }

    // What adapters call. Only an adapter has its site, so the arguments are of the site's types. It first finds the handle
    // that the call comes to, and then asks for its code or has it run.

    public static MethodHandle invokeExact(Object site, MethodHandle handle) {
        return Helpers.exactly(handle, ((Sites) site).type());
    }

    public static MethodHandle invoke(Object site, MethodHandle handle) {
        return handle.asType(((Sites) site).type());
    }

    public static MethodHandle target(Object site) {
        return ((Sites) site).target;
    }

    public static MethodHandle access(Object site, VarHandle variable) {
        Sites own = (Sites) site;
        Access first = own.firstAccess;
        if (first != null && first.variable == variable) {
            return first.handle;
        }
        MethodHandle handle = variable.access(own.mode, own.type());
        if (first == null) {
            Raw.rarely();
            own.firstAccess = new Access(variable, handle);
        }
        return handle;
    }

    /** Null while the handle has no code. */
    public static Object invoker(Object site, MethodHandle handle) {
        ((Sites) site).check(handle);
        return Helpers.invokerOf(handle);
    }

    public static Object run(Object site, MethodHandle handle, Object[] args) throws Throwable {
        ((Sites) site).check(handle);
        return handle.run(args);
    }

    /** A program can call the two methods above, but has no site with a type. */
    private void check(MethodHandle handle) {
        Helpers.exactly(handle, type);
    }

    /** The variable that the site first accessed. If it accesses no other, compiled code takes that one for a constant. */
    public static VarHandle firstVariable(Object site, VarHandle variable) {
        Sites own = (Sites) site;
        if (own.firstVariable == null) {
            Raw.rarely();
            own.firstVariable = variable;
        }
        return own.firstVariable;
    }

    /** Whether an access of this shape and operation can use the three methods below. */
    public static boolean fits(VarHandle handle, int shape) {
        return handle.shape == (shape & ~OPERATION) && (handle.operations >> (shape & OPERATION) & 1) != 0;
    }

    private static Object base(VarHandle handle, int shape, boolean isReference, Object given) {
        if (!fits(handle, shape) || shape >> 8 == 'L' != isReference || (shape & OPERATION) > Variables.XOR) {
            Raw.rarely();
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
        return handle.primitive(shape & OPERATION, base(handle, shape, false, holder), index, first, second);
    }
}
