package java.lang.invoke;

import java.lang.ref.Reference;
import java.lang.reflect.Modifier;
import java.nio.ByteBuffer;
import java.nio.ReadOnlyBufferException;
import java.util.List;
import jdk.internal.reflect.Boxes;
import jdk.internal.reflect.Raw;
import jdk.internal.reflect.Slot;
import jdk.internal.reflect.Types;

/**
 * A field, the elements of arrays, or a view of bytes.
 *
 * <p>The compiler folds the final fields of a constant handle, and is left with the checks and the access.
 */
public class VarHandle {
    private static final int READS = 1 << Variables.GET | 1 << Variables.GET_ORDERED;
    private static final int PLAIN = 1 << Variables.GET | 1 << Variables.SET;
    private static final int SETS = (1 << Variables.COMPARE_AND_SET) - 1;
    private static final int SWAPS = (1 << Variables.ADD) - 1;
    private static final int BITWISE = 1 << Variables.OR | 1 << Variables.AND | 1 << Variables.XOR;

    /** An operation, with the ordering that it has. */
    public enum AccessMode {
        GET("get", Variables.GET),
        SET("set", Variables.SET),
        GET_VOLATILE("getVolatile", Variables.GET_ORDERED),
        SET_VOLATILE("setVolatile", Variables.SET_VOLATILE),
        GET_ACQUIRE("getAcquire", Variables.GET_ORDERED),
        SET_RELEASE("setRelease", Variables.SET_RELEASE),
        GET_OPAQUE("getOpaque", Variables.GET_ORDERED),
        SET_OPAQUE("setOpaque", Variables.SET_RELEASE),
        COMPARE_AND_SET("compareAndSet", Variables.COMPARE_AND_SET),
        COMPARE_AND_EXCHANGE("compareAndExchange", Variables.EXCHANGE),
        COMPARE_AND_EXCHANGE_ACQUIRE("compareAndExchangeAcquire", Variables.EXCHANGE),
        COMPARE_AND_EXCHANGE_RELEASE("compareAndExchangeRelease", Variables.EXCHANGE),
        WEAK_COMPARE_AND_SET_PLAIN("weakCompareAndSetPlain", Variables.COMPARE_AND_SET),
        WEAK_COMPARE_AND_SET("weakCompareAndSet", Variables.COMPARE_AND_SET),
        WEAK_COMPARE_AND_SET_ACQUIRE("weakCompareAndSetAcquire", Variables.COMPARE_AND_SET),
        WEAK_COMPARE_AND_SET_RELEASE("weakCompareAndSetRelease", Variables.COMPARE_AND_SET),
        GET_AND_SET("getAndSet", Variables.SWAP),
        GET_AND_SET_ACQUIRE("getAndSetAcquire", Variables.SWAP),
        GET_AND_SET_RELEASE("getAndSetRelease", Variables.SWAP),
        GET_AND_ADD("getAndAdd", Variables.ADD),
        GET_AND_ADD_ACQUIRE("getAndAddAcquire", Variables.ADD),
        GET_AND_ADD_RELEASE("getAndAddRelease", Variables.ADD),
        GET_AND_BITWISE_OR("getAndBitwiseOr", Variables.OR),
        GET_AND_BITWISE_OR_RELEASE("getAndBitwiseOrRelease", Variables.OR),
        GET_AND_BITWISE_OR_ACQUIRE("getAndBitwiseOrAcquire", Variables.OR),
        GET_AND_BITWISE_AND("getAndBitwiseAnd", Variables.AND),
        GET_AND_BITWISE_AND_RELEASE("getAndBitwiseAndRelease", Variables.AND),
        GET_AND_BITWISE_AND_ACQUIRE("getAndBitwiseAndAcquire", Variables.AND),
        GET_AND_BITWISE_XOR("getAndBitwiseXor", Variables.XOR),
        GET_AND_BITWISE_XOR_RELEASE("getAndBitwiseXorRelease", Variables.XOR),
        GET_AND_BITWISE_XOR_ACQUIRE("getAndBitwiseXorAcquire", Variables.XOR);

        private final String methodName;
        final int operation;

        AccessMode(String methodName, int operation) {
            this.methodName = methodName;
            this.operation = operation;
        }

        public String methodName() {
            return methodName;
        }

        public static AccessMode valueFromMethodName(String name) {
            Lists.require(named(name) != null, "No AccessMode value for method name " + name);
            return named(name);
        }

        static AccessMode named(String name) {
            for (AccessMode mode : values()) {
                if (name.equals(mode.methodName)) {
                    return mode;
                }
            }
            return null;
        }
    }

    /** The type of the first coordinate; null for a static field. */
    private final Class<?> holder;
    private final Class<?> type;
    final char letter;
    final int size;
    /** -1 if values are big-endian, and otherwise 1. */
    final int byteOrder;
    private final long offset;
    /** The bytes from one index to the next; -1 if there is no index. */
    private final int stride;
    /** A bit for each operation that it supports. */
    final int operations;
    /** What the shape of a call must be for it to need no conversions; see {@link Sites#shape}. */
    final int shape;
    private final boolean isExact;
    private final boolean viewsBuffers;
    private MethodHandle[] handles;

    private VarHandle(Class<?> holder, Class<?> type, long offset, int stride, int byteOrder, int allowed, boolean isExact) {
        this.holder = holder;
        this.type = type;
        this.offset = offset;
        this.stride = stride;
        this.byteOrder = byteOrder;
        this.isExact = isExact;
        letter = Boxes.letter(type);
        size = sizeOf(type);
        int numeric = letter == 'L' ? 0 : letter == 'Z' ? BITWISE : letter == 'F' || letter == 'D' ? 1 << Variables.ADD : -1;
        operations = allowed & (SWAPS | numeric);
        viewsBuffers = stride > 0 && !holder.isArray();
        shape = !isExact ? Sites.shape(holder == null ? 0 : stride < 0 ? 1 : 2, letter) : -1;
    }

    private static int sizeOf(Class<?> type) {
        return Boxes.size(Boxes.letter(type));
    }

    static VarHandle ofField(Slot field, Class<?> receiver) {
        if (!field.hasReceiver()) {
            Types.initialise(field.owner);
        }
        int allowed = Modifier.isFinal(field.modifiers) ? READS : -1;
        return new VarHandle(field.hasReceiver() ? receiver : null, field.type(), field.location, -1, 1, allowed, false);
    }

    static VarHandle ofElements(Class<?> arrayType, Class<?> component) {
        return new VarHandle(arrayType, component, Raw.ARRAY_DATA, sizeOf(component), 1, -1, false);
    }

    static VarHandle ofView(Class<?> holder, Class<?> type, boolean isBigEndian) {
        if (!type.isPrimitive() || sizeOf(type) == 1) {
            throw new UnsupportedOperationException("Component type not supported: " + type);
        }
        int allowed = sizeOf(type) == 2 ? SETS : type == int.class || type == long.class ? -1 : SWAPS;
        return new VarHandle(holder, type, Raw.ARRAY_DATA, 1, isBigEndian ? -1 : 1, allowed, false);
    }

    /** Checks the first coordinate, which for a static field is null. */
    private Object checked(Object base) {
        if (holder == null) {
            return null;
        }
        if (!holder.isInstance(base)) {
            Raw.rarely();
            throw wrongType(base, holder);
        }
        return Raw.instance(holder, base);
    }

    /** Checks the index into an array, if there is one, and returns the offset that the coordinates name. */
    private long locate(int operation, Object base, int index) {
        return stride < 0 ? offset : element(operation, base, index);
    }

    private long element(int operation, Object array, int index) {
        int count = Raw.arrayLength(array) - (size - 1) / stride;
        if (index < 0 || index >= count) {
            Raw.rarely();
            throw new ArrayIndexOutOfBoundsException("length=" + Raw.arrayLength(array) + "; index=" + index);
        }
        return aligned(operation, offset + (long) index * stride, index);
    }

    private long aligned(int operation, long at, int index) {
        if (stride != size && (PLAIN >> operation & 1) == 0 && (at & size - 1) != 0) {
            Raw.rarely();
            throw new IllegalStateException("Misaligned access at index: " + index);
        }
        return at;
    }

    private static RuntimeException wrongType(Object value, Class<?> wanted) {
        return value == null ? new NullPointerException()
                : new ClassCastException("Cannot cast " + value.getClass().getName() + " to " + wanted.getName());
    }

    /** The access to a reference, with all its checks. */
    final Object reference(int operation, Object coordinate, int index, Object first, Object second) {
        Object base = checked(coordinate);
        long at = locate(operation, base, index);
        if (operation >= Variables.SET) {
            checkValue(first);
            checkValue(second);
            if (stride > 0) {
                checkStore(base, Variables.operands(operation) == 2 ? second : first);
            }
        }
        return Variables.reference(operation, base, at, first, second);
    }

    private void checkValue(Object value) {
        if (type != Object.class && value != null && !type.isInstance(value)) {
            Raw.rarely();
            throw wrongType(value, type);
        }
    }

    private static void checkStore(Object array, Object value) {
        if (!Raw.canStore(array, value)) {
            Raw.rarely();
            throw new ArrayStoreException(
                    value.getClass().getTypeName() + " cannot be stored in an array of type " + array.getClass().getTypeName());
        }
    }

    /** The access to a primitive, with all its checks. */
    final long primitive(int operation, Object coordinate, int index, long first, long second) {
        Object base = checked(coordinate);
        if (!viewsBuffers) {
            return Variables.primitive(this, operation, base, locate(operation, base, index), first, second);
        }
        long at = aligned(operation, Buffers.locate((ByteBuffer) base, operation, index, size), index);
        long found = Variables.primitive(this, operation, (byte[]) Buffers.ARRAY.get(base), at, first, second);
        // The memory of a direct buffer is freed with it.
        Reference.reachabilityFence(base);
        return found;
    }

    /** Where a buffer keeps its bytes: in an array, or with none at an address. */
    private static final class Buffers {
        static final Slot ARRAY = Direct.find(ByteBuffer.class, Slot.FIELD, "hb", "[B");
        static final Slot ADDRESS = Direct.find(ByteBuffer.class, Slot.FIELD, "address", "J");
        static final Slot IS_READ_ONLY = Direct.find(ByteBuffer.class, Slot.FIELD, "isReadOnly", "Z");

        static long locate(ByteBuffer buffer, int operation, int index, int size) {
            if (operation >= Variables.SET && IS_READ_ONLY.read(buffer, 1) != 0) {
                Raw.rarely();
                throw new ReadOnlyBufferException();
            }
            if (index < 0 || index > buffer.limit() - size) {
                Raw.rarely();
                throw new IndexOutOfBoundsException("length=" + buffer.limit() + "; index=" + index);
            }
            return ADDRESS.read(buffer, 8) + index;
        }
    }

    /** The recipe of a method handle for an operation. */
    private Object follow(Steps steps, int operation, Object[] args) throws Throwable {
        int count = args.length - Variables.operands(operation);
        Object base = count > 0 ? args[0] : null;
        Object index = count > 1 ? args[1] : steps.literal(0);
        Object[] operands = letter == 'L' ? new Object[2] : new Object[] {0L, 0L};
        for (int i = count; i < args.length; i++) {
            operands[i - count] = letter == 'L' ? args[i] : toBits(steps, args[i]);
        }
        Object found = steps.help(letter == 'L' ? "reference" : "primitive", this, steps.literal(operation), base, index, operands[0], operands[1]);
        Class<?> result = resultOf(operation);
        if (letter == 'L') {
            return result == boolean.class ? steps.help("isSame", found, operands[0]) : result == void.class ? null : found;
        }
        if (result == float.class || result == double.class) {
            return steps.help(result == float.class ? "floatOfBits" : "doubleOfBits", found);
        }
        return steps.convert(found, long.class, result, true);
    }

    private Object toBits(Steps steps, Object value) throws Throwable {
        if (letter == 'F' || letter == 'D') {
            return steps.help(letter == 'F' ? "bitsOfFloat" : "bitsOfDouble", value);
        }
        return steps.convert(value, type, long.class, true);
    }

    /** The method handle that a call of this type comes to. */
    final MethodHandle access(AccessMode mode, MethodType called) {
        if (!isAccessModeSupported(mode)) {
            throw new UnsupportedOperationException();
        }
        return isExact ? Helpers.exactly(toMethodHandle(mode), called) : toMethodHandle(mode).asType(called);
    }

    private Class<?> resultOf(int operation) {
        boolean sets = operation >= Variables.SET && operation < Variables.COMPARE_AND_SET;
        return sets ? void.class : operation == Variables.COMPARE_AND_SET ? boolean.class : type;
    }

    private Class<?>[] coordinates() {
        return holder == null ? Lists.NO_TYPES : stride < 0 ? new Class<?>[] {holder} : new Class<?>[] {holder, int.class};
    }

    public final MethodType accessModeType(AccessMode mode) {
        return MethodType.of(resultOf(mode.operation), Lists.join(coordinates(), Lists.repeat(type, Variables.operands(mode.operation))));
    }

    public final boolean isAccessModeSupported(AccessMode mode) {
        return (operations >> mode.operation & 1) != 0;
    }

    public final MethodHandle toMethodHandle(AccessMode mode) {
        MethodHandle[] known = handles != null ? handles : (handles = new MethodHandle[Variables.XOR + 1]);
        if (known[mode.operation] == null) {
            Raw.rarely();
            Steps.Body refusal = args -> {
                throw new UnsupportedOperationException();
            };
            known[mode.operation] = !isAccessModeSupported(mode) ? new MethodHandle(accessModeType(mode), refusal)
                    : new MethodHandle(accessModeType(mode), (steps, args) -> follow(steps, mode.operation, args));
        }
        return known[mode.operation];
    }

    public final Class<?> varType() {
        return type;
    }

    public final List<Class<?>> coordinateTypes() {
        return List.of(coordinates());
    }

    public boolean hasInvokeExactBehavior() {
        return isExact;
    }

    public VarHandle withInvokeExactBehavior() {
        return isExact ? this : new VarHandle(holder, type, offset, stride, byteOrder, operations, true);
    }

    public VarHandle withInvokeBehavior() {
        return isExact ? new VarHandle(holder, type, offset, stride, byteOrder, operations, false) : this;
    }

    @Override
    public final String toString() {
        return "VarHandle[varType=" + type.getName() + ", coord=" + coordinateTypes() + "]";
    }

    public static void fullFence() {
        Raw.MEMORY.fullFence();
    }

    public static void acquireFence() {
        Raw.MEMORY.loadFence();
    }

    public static void releaseFence() {
        Raw.MEMORY.storeFence();
    }

    public static void loadLoadFence() {
        Raw.MEMORY.loadFence();
    }

    public static void storeStoreFence() {
        Raw.MEMORY.storeFence();
    }

    public final native Object get(Object... args);

    public final native void set(Object... args);

    public final native Object getVolatile(Object... args);

    public final native void setVolatile(Object... args);

    public final native Object getAcquire(Object... args);

    public final native void setRelease(Object... args);

    public final native Object getOpaque(Object... args);

    public final native void setOpaque(Object... args);

    public final native boolean compareAndSet(Object... args);

    public final native Object compareAndExchange(Object... args);

    public final native Object compareAndExchangeAcquire(Object... args);

    public final native Object compareAndExchangeRelease(Object... args);

    public final native boolean weakCompareAndSetPlain(Object... args);

    public final native boolean weakCompareAndSet(Object... args);

    public final native boolean weakCompareAndSetAcquire(Object... args);

    public final native boolean weakCompareAndSetRelease(Object... args);

    public final native Object getAndSet(Object... args);

    public final native Object getAndSetAcquire(Object... args);

    public final native Object getAndSetRelease(Object... args);

    public final native Object getAndAdd(Object... args);

    public final native Object getAndAddAcquire(Object... args);

    public final native Object getAndAddRelease(Object... args);

    public final native Object getAndBitwiseOr(Object... args);

    public final native Object getAndBitwiseOrRelease(Object... args);

    public final native Object getAndBitwiseOrAcquire(Object... args);

    public final native Object getAndBitwiseAnd(Object... args);

    public final native Object getAndBitwiseAndRelease(Object... args);

    public final native Object getAndBitwiseAndAcquire(Object... args);

    public final native Object getAndBitwiseXor(Object... args);

    public final native Object getAndBitwiseXorRelease(Object... args);

    public final native Object getAndBitwiseXorAcquire(Object... args);
}
