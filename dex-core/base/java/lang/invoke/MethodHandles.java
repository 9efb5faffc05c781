package java.lang.invoke;

import static java.lang.invoke.Lists.one;
import static java.lang.invoke.Lists.require;
import static java.lang.invoke.Lists.slice;
import static java.lang.invoke.Lists.splice;

import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.ByteOrder;
import java.util.List;
import jdk.internal.reflect.Members;
import jdk.internal.reflect.Slot;
import jdk.internal.reflect.Types;

/** Makes and combines method handles. */
public final class MethodHandles {
    private MethodHandles() {}

    public static Lookup lookup() {
        return new Lookup(Slot.caller(), Lookup.EVERYTHING);
    }

    public static Lookup publicLookup() {
        return new Lookup(Object.class, Lookup.PUBLIC);
    }

    public static Lookup privateLookupIn(Class<?> target, Lookup caller) throws IllegalAccessException {
        require(!target.isPrimitive() && !target.isArray(), target + " is a primitive or array class");
        if (!caller.hasFullPrivilegeAccess() || target.getClassLoader() == null && caller.user.getClassLoader() != null) {
            throw new IllegalAccessException(caller + " has no private access to " + target.getName());
        }
        return new Lookup(target, Lookup.EVERYTHING);
    }

    public static <T extends Member> T reflectAs(Class<T> expected, MethodHandle target) {
        require(target.member != null, "not a direct method handle");
        return expected.cast(wrap(target.member));
    }

    private static Member wrap(Slot slot) {
        return slot.kind == Slot.FIELD ? slot.wrap(Field.class) : slot.kind == Slot.METHOD ? slot.wrap(Method.class) : slot.wrap(Constructor.class);
    }

    /** Finds members with the rights of one class. */
    public static final class Lookup {
        public static final int PUBLIC = Modifier.PUBLIC;
        public static final int PRIVATE = Modifier.PRIVATE;
        public static final int PROTECTED = Modifier.PROTECTED;
        public static final int PACKAGE = 8;
        public static final int MODULE = 16;
        public static final int UNCONDITIONAL = 32;
        public static final int ORIGINAL = 64;
        static final int EVERYTHING = PUBLIC | PRIVATE | PROTECTED | PACKAGE | MODULE | ORIGINAL;

        final Class<?> user;
        private final int modes;

        Lookup(Class<?> user, int modes) {
            this.user = user;
            this.modes = modes;
        }

        public Class<?> lookupClass() {
            return user;
        }

        public Class<?> previousLookupClass() {
            return null;
        }

        public int lookupModes() {
            return modes;
        }

        public boolean hasFullPrivilegeAccess() {
            return (modes & PRIVATE) != 0;
        }

        public boolean hasPrivateAccess() {
            return hasFullPrivilegeAccess();
        }

        private static Class<?> outermost(Class<?> type) {
            return type.getEnclosingClass() == null ? type : outermost(type.getEnclosingClass());
        }

        public Lookup in(Class<?> other) {
            require(!other.isPrimitive() && !other.isArray(), other + " is a primitive or array class");
            boolean isNear = other.getClassLoader() == user.getClassLoader() && other.getPackageName().equals(user.getPackageName());
            int kept = !isNear ? PUBLIC : outermost(other) == outermost(user) ? ~(PROTECTED | ORIGINAL) : PUBLIC | PACKAGE | MODULE;
            return other == user ? this : new Lookup(other, Slot.canName(user, other) ? modes & kept : 0);
        }

        public Lookup dropLookupMode(int mode) {
            require(Integer.bitCount(mode) == 1 && mode <= ORIGINAL, mode + " is not a valid mode to drop");
            int dropped = mode == PUBLIC ? -1 : mode == MODULE ? ~PUBLIC : mode == PACKAGE ? PACKAGE | PRIVATE : mode;
            return new Lookup(user, modes & ~(dropped | PROTECTED | ORIGINAL));
        }

        @Override
        public String toString() {
            String rights = modes == 0 ? "/noaccess" : modes == PUBLIC ? "/public" : (modes & PRIVATE) == 0 ? "/package" : "";
            return user.getName() + (rights.isEmpty() && (modes & PROTECTED) == 0 ? "/private" : rights);
        }

        public Class<?> findClass(String name) throws ClassNotFoundException, IllegalAccessException {
            return accessClass(Class.forName(name, false, user.getClassLoader()));
        }

        public <T> Class<T> accessClass(Class<T> type) throws IllegalAccessException {
            boolean isOpen = (modes & PACKAGE) != 0 ? Slot.canName(user, type) : modes != 0 && Slot.isPublic(type) && !Slot.isInternal(type);
            if (!isOpen) {
                throw new IllegalAccessException("class " + type.getName() + " is not accessible from " + this);
            }
            return type;
        }

        public <T> Class<T> ensureInitialized(Class<T> type) throws IllegalAccessException {
            require(!type.isPrimitive() && !type.isArray(), type + " is a primitive or array class");
            Types.initialise(accessClass(type));
            return type;
        }

        /** Checks access, and returns the type that a receiver must have: a protected member's must be of this class. */
        private Class<?> permit(Class<?> through, Slot slot) throws IllegalAccessException {
            accessClass(through);
            int access = slot.modifiers & (PUBLIC | PRIVATE | PROTECTED);
            boolean isByDescent = access == PROTECTED && !slot.sharesPackage(user) && !through.isArray();
            int needed = access == PUBLIC || through.isArray() ? PUBLIC : access == PRIVATE ? PRIVATE : isByDescent ? PROTECTED : PACKAGE;
            boolean mayUse = needed == PUBLIC ? !Slot.isInternal(slot.owner) || (modes & PACKAGE) != 0 && user.getClassLoader() == null
                    : slot.canUse(user) && !(isByDescent && slot.kind == Slot.CONSTRUCTOR && user.getClassLoader() != null);
            if (!mayUse || (modes & needed) == 0 || through.isArray() && access != PUBLIC && !slot.name.equals("clone")) {
                throw new IllegalAccessException("member is inaccessible: " + slot.describe() + ", from " + this);
            }
            return isByDescent && slot.hasReceiver() && through.isAssignableFrom(user) ? user : through;
        }

        private Slot method(Class<?> through, String name, MethodType type, boolean isStatic) throws NoSuchMethodException, IllegalAccessException {
            Slot slot = Direct.find(through, name.equals("<init>") ? Slot.CONSTRUCTOR : Slot.METHOD, name, type.toMethodDescriptorString());
            if (slot == null || slot.type() != type.result || !Members.areSame(slot.parameters(), type.parameters)) {
                throw new NoSuchMethodException("no such method: " + through.getName() + "." + name + type);
            }
            if (Modifier.isStatic(slot.modifiers) != isStatic) {
                throw new IllegalAccessException((isStatic ? "not a static method: " : "not an instance method: ") + slot.describe());
            }
            return slot;
        }

        private static void refuseConstructor(String name) throws NoSuchMethodException {
            if (name.startsWith("<")) {
                throw new NoSuchMethodException("illegal method name: " + name);
            }
        }

        private MethodHandle direct(int kind, Class<?> through, Slot slot) throws IllegalAccessException {
            return Direct.of(kind, slot, permit(through, slot));
        }

        public MethodHandle findStatic(Class<?> through, String name, MethodType type) throws NoSuchMethodException, IllegalAccessException {
            refuseConstructor(name);
            return direct(Direct.STATIC, through, method(through, name, type, true));
        }

        public MethodHandle findVirtual(Class<?> through, String name, MethodType type) throws NoSuchMethodException, IllegalAccessException {
            refuseConstructor(name);
            if (through == MethodHandle.class && (name.equals("invoke") || name.equals("invokeExact"))) {
                return name.equals("invoke") ? invoker(type) : exactInvoker(type);
            }
            if (through == VarHandle.class && VarHandle.AccessMode.named(name) != null) {
                return varHandleInvoker(VarHandle.AccessMode.named(name), type);
            }
            return direct(Direct.VIRTUAL, through, method(through, name, type, false));
        }

        public MethodHandle findConstructor(Class<?> through, MethodType type) throws NoSuchMethodException, IllegalAccessException {
            return direct(Direct.CONSTRUCTOR, through, method(through, "<init>", type, false));
        }

        public MethodHandle findSpecial(Class<?> through, String name, MethodType type, Class<?> caller) throws NoSuchMethodException, IllegalAccessException {
            checkSpecial(caller, through);
            refuseConstructor(name);
            return special(through, method(through, name, type, false), caller);
        }

        private void checkSpecial(Class<?> caller, Class<?> through) throws IllegalAccessException {
            if (!hasFullPrivilegeAccess() || caller != user && !(through.isInterface() && through.isAssignableFrom(caller))) {
                throw new IllegalAccessException("no private access for invokespecial: " + caller + ", from " + this);
            }
        }

        private MethodHandle special(Class<?> through, Slot slot, Class<?> caller) throws IllegalAccessException {
            permit(through, slot);
            if (!through.isAssignableFrom(caller)) {
                throw new IllegalAccessException(caller + " does not extend " + through.getName());
            }
            // Through any superclass, it is the nearest one's method that runs.
            boolean isSuper = through != caller && !through.isInterface() && !Modifier.isPrivate(slot.modifiers);
            Slot nearest = isSuper ? Direct.find(caller.getSuperclass(), Slot.METHOD, slot.name, slot.descriptor) : slot;
            return Direct.of(Direct.SPECIAL, nearest != null && nearest.hasReceiver() ? nearest : slot, caller);
        }

        public MethodHandle bind(Object receiver, String name, MethodType type) throws NoSuchMethodException, IllegalAccessException {
            MethodHandle unbound = findVirtual(receiver.getClass(), name, type);
            if (!unbound.type.parameters[0].isInstance(receiver)) {
                throw new IllegalAccessException("the receiver is not an instance of " + user.getName());
            }
            return unbound.bindTo(receiver).withVarargs(unbound.isVarargsCollector());
        }

        private static Slot field(Class<?> through, String name, Class<?> type, boolean isStatic) throws NoSuchFieldException, IllegalAccessException {
            Slot slot = Direct.find(through, Slot.FIELD, name, type.descriptorString());
            if (slot == null || slot.type() != type) {
                throw new NoSuchFieldException("no such field: " + through.getName() + "." + name + "/" + type.getName());
            }
            if (slot.hasReceiver() == isStatic) {
                throw new IllegalAccessException((isStatic ? "not a static field: " : "not an instance field: ") + slot.describe());
            }
            return slot;
        }

        private static Slot writable(Slot slot, boolean evenIfFinal) throws IllegalAccessException {
            if (Modifier.isFinal(slot.modifiers) && !(evenIfFinal && slot.hasReceiver()) || slot.describesPath()) {
                throw new IllegalAccessException("final field has no write access: " + slot.describe());
            }
            return slot;
        }

        public MethodHandle findGetter(Class<?> through, String name, Class<?> type) throws NoSuchFieldException, IllegalAccessException {
            return direct(Direct.GET_FIELD, through, field(through, name, type, false));
        }

        public MethodHandle findSetter(Class<?> through, String name, Class<?> type) throws NoSuchFieldException, IllegalAccessException {
            return direct(Direct.PUT_FIELD, through, writable(field(through, name, type, false), false));
        }

        public MethodHandle findStaticGetter(Class<?> through, String name, Class<?> type) throws NoSuchFieldException, IllegalAccessException {
            return direct(Direct.GET_STATIC, through, field(through, name, type, true));
        }

        public MethodHandle findStaticSetter(Class<?> through, String name, Class<?> type) throws NoSuchFieldException, IllegalAccessException {
            return direct(Direct.PUT_STATIC, through, writable(field(through, name, type, true), false));
        }

        public VarHandle findVarHandle(Class<?> through, String name, Class<?> type) throws NoSuchFieldException, IllegalAccessException {
            Slot slot = field(through, name, type, false);
            return VarHandle.ofField(slot, permit(through, slot));
        }

        public VarHandle findStaticVarHandle(Class<?> through, String name, Class<?> type) throws NoSuchFieldException, IllegalAccessException {
            Slot slot = field(through, name, type, true);
            return VarHandle.ofField(slot, permit(through, slot));
        }

        private MethodHandle reflected(int kind, AccessibleObject member, Slot slot) throws IllegalAccessException {
            return member.isAccessible() ? Direct.of(kind, slot, slot.owner) : direct(kind, slot.owner, slot);
        }

        public MethodHandle unreflect(Method method) throws IllegalAccessException {
            return reflected(Slot.of(method).hasReceiver() ? Direct.VIRTUAL : Direct.STATIC, method, Slot.of(method));
        }

        public MethodHandle unreflectSpecial(Method method, Class<?> caller) throws IllegalAccessException {
            checkSpecial(caller, method.getDeclaringClass());
            if (!Slot.of(method).hasReceiver()) {
                throw new IllegalAccessException("not an instance method: " + method);
            }
            return special(method.getDeclaringClass(), Slot.of(method), caller);
        }

        public MethodHandle unreflectConstructor(Constructor<?> constructor) throws IllegalAccessException {
            return reflected(Direct.CONSTRUCTOR, constructor, Slot.of(constructor));
        }

        public MethodHandle unreflectGetter(Field field) throws IllegalAccessException {
            return reflected(Slot.of(field).hasReceiver() ? Direct.GET_FIELD : Direct.GET_STATIC, field, Slot.of(field));
        }

        public MethodHandle unreflectSetter(Field field) throws IllegalAccessException {
            Slot slot = writable(Slot.of(field), field.isAccessible());
            return reflected(slot.hasReceiver() ? Direct.PUT_FIELD : Direct.PUT_STATIC, field, slot);
        }

        public VarHandle unreflectVarHandle(Field field) throws IllegalAccessException {
            return VarHandle.ofField(Slot.of(field), permit(field.getDeclaringClass(), Slot.of(field)));
        }

        public MethodHandleInfo revealDirect(MethodHandle target) {
            Slot slot = target.member;
            require(slot != null, "not a direct method handle");
            permitRevealing(slot);
            return new Revealed(target.kind, slot, wrap(slot));
        }

        void permitRevealing(Slot slot) {
            try {
                permit(slot.owner, slot);
            } catch (IllegalAccessException denied) {
                throw new IllegalArgumentException(denied);
            }
        }
    }

    // Arrays.

    private static Class<?> component(Class<?> arrayType) {
        require(arrayType.isArray(), "not an array: " + arrayType);
        return arrayType.getComponentType();
    }

    public static MethodHandle arrayConstructor(Class<?> arrayType) {
        Class<?> component = component(arrayType);
        return new MethodHandle(MethodType.methodType(arrayType, int.class), args -> Array.newInstance(component, (Integer) args[0]));
    }

    public static MethodHandle arrayLength(Class<?> arrayType) {
        component(arrayType);
        return new MethodHandle(MethodType.methodType(int.class, arrayType), args -> Array.getLength(args[0]));
    }

    public static MethodHandle arrayElementGetter(Class<?> arrayType) {
        return arrayElementVarHandle(arrayType).toMethodHandle(VarHandle.AccessMode.GET);
    }

    public static MethodHandle arrayElementSetter(Class<?> arrayType) {
        return arrayElementVarHandle(arrayType).toMethodHandle(VarHandle.AccessMode.SET);
    }

    public static VarHandle arrayElementVarHandle(Class<?> arrayType) {
        return VarHandle.ofElements(arrayType, component(arrayType));
    }

    public static VarHandle byteArrayViewVarHandle(Class<?> viewType, ByteOrder order) {
        return VarHandle.ofView(byte[].class, component(viewType), order.toString().equals("BIG_ENDIAN"));
    }

    public static VarHandle byteBufferViewVarHandle(Class<?> viewType, ByteOrder order) {
        return VarHandle.ofView(java.nio.ByteBuffer.class, component(viewType), order.toString().equals("BIG_ENDIAN"));
    }

    // Invokers.

    public static MethodHandle exactInvoker(MethodType type) {
        return new MethodHandle(type.insertParameterTypes(0, MethodHandle.class),
                (steps, args) -> steps.callValue(steps.help("exactly", args[0], type), type, slice(args, 1, args.length)));
    }

    public static MethodHandle invoker(MethodType type) {
        return new MethodHandle(type.insertParameterTypes(0, MethodHandle.class),
                (steps, args) -> steps.callValue(steps.help("asType", args[0], type), type, slice(args, 1, args.length)));
    }

    public static MethodHandle spreadInvoker(MethodType type, int leading) {
        require(leading >= 0 && leading <= type.parameters.length, "bad argument count " + leading);
        return invoker(type).asSpreader(Object[].class, type.parameters.length - leading);
    }

    public static MethodHandle varHandleExactInvoker(VarHandle.AccessMode mode, MethodType type) {
        return accessInvoker(mode, type, true);
    }

    public static MethodHandle varHandleInvoker(VarHandle.AccessMode mode, MethodType type) {
        return accessInvoker(mode, type, false);
    }

    private static MethodHandle accessInvoker(VarHandle.AccessMode mode, MethodType type, boolean isExact) {
        return new MethodHandle(type.insertParameterTypes(0, VarHandle.class),
                (steps, args) -> steps.callValue(steps.help("access", args[0], mode, type, isExact), type, slice(args, 1, args.length)));
    }

    // Constants.

    public static MethodHandle identity(Class<?> type) {
        return new MethodHandle(MethodType.methodType(type, type), (steps, args) -> args[0]);
    }

    public static MethodHandle constant(Class<?> type, Object value) {
        require(type != void.class, "void type");
        return insertArguments(identity(type), 0, one(value));
    }

    public static MethodHandle zero(Class<?> type) {
        return empty(MethodType.methodType(type));
    }

    public static MethodHandle empty(MethodType type) {
        Object zero = Conversions.zero(type.result);
        return new MethodHandle(type, (steps, args) -> zero);
    }

    public static MethodHandle throwException(Class<?> result, Class<? extends Throwable> thrown) {
        return new MethodHandle(MethodType.methodType(result, thrown.asSubclass(Throwable.class)), args -> {
            throw (Throwable) args[0];
        });
    }

    // Arguments and results.

    public static MethodHandle explicitCastArguments(MethodHandle target, MethodType type) {
        return target.type == type ? target : Conversions.adapt(target, type, true);
    }

    public static MethodHandle insertArguments(MethodHandle target, int at, Object... values) {
        Object[] bound = Lists.objects(values);
        require(at >= 0 && at <= target.type.parameters.length - bound.length, "too many values to insert");
        for (int i = 0; i < bound.length; i++) {
            bound[i] = Conversions.convert(bound[i], Object.class, target.type.parameters[at + i], false);
        }
        return new MethodHandle(target.type.splice(at, bound.length), (steps, args) -> steps.call(target, splice(args, at, 0, bound)));
    }

    public static MethodHandle dropArguments(MethodHandle target, int at, Class<?>... types) {
        Class<?>[] added = types.clone();
        MethodType type = MethodType.of(target.type.result, splice(target.type.parameters, at, 0, added));
        return new MethodHandle(type, (steps, args) -> steps.call(target, splice(args, at, added.length, Lists.NOTHING)));
    }

    public static MethodHandle dropArguments(MethodHandle target, int at, List<Class<?>> types) {
        return dropArguments(target, at, Lists.types(types));
    }

    public static MethodHandle dropArgumentsToMatch(MethodHandle target, int skip, List<Class<?>> types, int at) {
        Class<?>[] wanted = Lists.types(types);
        Class<?>[] own = slice(target.type.parameters, skip, target.type.parameters.length);
        require(Members.areSame(own, slice(wanted, at, at + own.length)), "argument lists differ");
        return dropArguments(dropArguments(target, skip + own.length, slice(wanted, at + own.length, wanted.length)), skip, slice(wanted, 0, at));
    }

    public static MethodHandle dropReturn(MethodHandle target) {
        return target.asFixedArity().asType(target.type.changeReturnType(void.class));
    }

    public static MethodHandle permuteArguments(MethodHandle target, MethodType type, int... reorder) {
        int[] sources = reorder.clone();
        require(type.result == target.type.result && sources.length == target.type.parameters.length, "bad reorder array or return type");
        for (int i = 0; i < sources.length; i++) {
            boolean exists = sources[i] >= 0 && sources[i] < type.parameters.length;
            require(exists && type.parameters[sources[i]] == target.type.parameters[i], "parameter types do not match after reorder");
        }
        return new MethodHandle(type, (steps, args) -> {
            Object[] permuted = new Object[sources.length];
            for (int i = 0; i < sources.length; i++) {
                permuted[i] = args[sources[i]];
            }
            return steps.call(target, permuted);
        });
    }

    public static MethodHandle filterArguments(MethodHandle target, int at, MethodHandle... filters) {
        if (at < 0) {
            throw new ArrayIndexOutOfBoundsException(at);
        }
        require(at <= target.type.parameters.length - filters.length, "too many filters");
        for (int i = filters.length - 1; i >= 0; i--) {
            MethodHandle filter = filters[i];
            if (filter != null) {
                require(filter.type.parameters.length == 1 && filter.type.result != void.class, "target and filter types do not match");
                target = collectArguments(target, at + i, filter);
            }
        }
        return target;
    }

    /** How many of the target's parameters a handle's result stands for: none if it is void. */
    private static int supplied(MethodHandle target, int at, MethodHandle source) {
        int count = source.type.result == void.class ? 0 : 1;
        require(at >= 0 && at <= target.type.parameters.length - count, "position is out of range for target");
        require(count == 0 || target.type.parameters[at] == source.type.result, "target and filter types do not match");
        return count;
    }

    public static MethodHandle collectArguments(MethodHandle target, int at, MethodHandle filter) {
        int supplied = supplied(target, at, filter);
        int taken = filter.type.parameters.length;
        return new MethodHandle(target.type.splice(at, supplied, filter.type.parameters), (steps, args) -> {
            Object value = steps.call(filter, slice(args, at, at + taken));
            return steps.call(target, splice(args, at, taken, supplied == 0 ? Lists.NOTHING : one(value)));
        });
    }

    public static MethodHandle filterReturnValue(MethodHandle target, MethodHandle filter) {
        require(filter.type.parameters.length == supplied(filter, 0, target), "target and filter types do not match");
        return collectArguments(filter, 0, target);
    }

    public static MethodHandle foldArguments(MethodHandle target, MethodHandle combiner) {
        return foldArguments(target, 0, combiner);
    }

    public static MethodHandle foldArguments(MethodHandle target, int at, MethodHandle combiner) {
        int supplied = supplied(target, at, combiner);
        int taken = combiner.type.parameters.length;
        MethodType type = target.type.splice(at, supplied);
        require(Members.areSame(slice(type.parameters, at, at + taken), combiner.type.parameters), "target and combiner types must match");
        return new MethodHandle(type, (steps, args) -> {
            Object value = steps.call(combiner, slice(args, at, at + taken));
            return steps.call(target, supplied == 0 ? args : splice(args, at, 0, one(value)));
        });
    }

    // Control.

    /** A handle that takes a prefix of these parameters, as one that takes them all. */
    private static MethodHandle padded(MethodHandle part, MethodType type) {
        int count = part.type.parameters.length;
        MethodHandle whole = count >= type.parameters.length ? part : dropArguments(part, count, slice(type.parameters, count, type.parameters.length));
        if (whole.type != type) {
            throw new IllegalArgumentException("types must match: " + part.type + " != " + type);
        }
        return whole;
    }

    public static MethodHandle guardWithTest(MethodHandle test, MethodHandle target, MethodHandle fallback) {
        require(target.type == fallback.type, "target and fallback types must match");
        MethodHandle whole = padded(test, target.type.changeReturnType(boolean.class));
        return new MethodHandle(target.type, (steps, args) -> steps.choose(steps.call(whole, args), target, fallback, args));
    }

    public static MethodHandle catchException(MethodHandle target, Class<? extends Throwable> caught, MethodHandle handler) {
        Class<?>[] parameters = handler.type.parameters;
        require(parameters.length > 0 && parameters[0].isAssignableFrom(caught.asSubclass(Throwable.class)), "handler does not accept exception type");
        MethodHandle whole = padded(handler, target.type.insertParameterTypes(0, parameters[0]));
        return new MethodHandle(target.type, (steps, args) -> steps.attempt(target, caught, whole, args));
    }

    public static MethodHandle tryFinally(MethodHandle target, MethodHandle cleanup) {
        Class<?> result = target.type.result;
        require(cleanup.type.parameters.length > 0 && Throwable.class.isAssignableFrom(cleanup.type.parameters[0]), "cleanup must take a Throwable");
        Class<?> caught = cleanup.type.parameters[0];
        Class<?>[] leading = result == void.class ? new Class<?>[] {caught} : new Class<?>[] {caught, result};
        require(cleanup.type.parameters.length >= leading.length, "cleanup must take the target's result");
        MethodHandle whole = padded(cleanup, target.type.insertParameterTypes(0, leading));
        return new MethodHandle(target.type, args -> {
            Object[] outcome = {null, Conversions.zero(result)};
            try {
                outcome[1] = target.run(args);
            } catch (Throwable thrown) {
                outcome[0] = caught.cast(thrown);
            }
            Object replaced = whole.run(Lists.join(slice(outcome, 0, leading.length), args));
            if (outcome[0] != null) {
                throw (Throwable) outcome[0];
            }
            return replaced;
        });
    }

    public static MethodHandle tableSwitch(MethodHandle fallback, MethodHandle... targets) {
        MethodHandle[] cases = targets.clone();
        require(cases.length > 0 && fallback.type.parameters.length > 0 && fallback.type.parameters[0] == int.class, "the cases must take an int");
        for (MethodHandle target : cases) {
            require(target.type == fallback.type, "the cases must have one type");
        }
        return new MethodHandle(fallback.type, args -> {
            int key = (Integer) args[0];
            return (key >= 0 && key < cases.length ? cases[key] : fallback).run(args);
        });
    }

    public static MethodHandle loop(MethodHandle[]... clauses) {
        return Loops.loop(clauses);
    }

    public static MethodHandle whileLoop(MethodHandle init, MethodHandle test, MethodHandle body) {
        return Loops.whileLoop(init, test, body, true);
    }

    public static MethodHandle doWhileLoop(MethodHandle init, MethodHandle body, MethodHandle test) {
        return Loops.whileLoop(init, test, body, false);
    }

    public static MethodHandle countedLoop(MethodHandle iterations, MethodHandle init, MethodHandle body) {
        return Loops.counted(zero(int.class), iterations, init, body);
    }

    public static MethodHandle countedLoop(MethodHandle start, MethodHandle end, MethodHandle init, MethodHandle body) {
        return Loops.counted(start, end, init, body);
    }

    public static MethodHandle iteratedLoop(MethodHandle iterator, MethodHandle init, MethodHandle body) {
        return Loops.iterated(iterator, init, body);
    }
}
