package java.lang.invoke;

import java.lang.reflect.Modifier;
import java.nio.ByteBuffer;
import java.nio.ReadOnlyBufferException;
import java.util.List;
import jdk.internal.reflect.Boxes;
import jdk.internal.reflect.Slot;
import jdk.internal.reflect.Types;

/**
 * A field, the elements of arrays, or a view of bytes.
 *
 * <p>Its fields are final, and those that the compiler should fold are never zero: it folds no others.
 */
public class VarHandle {
    private static final int ARRAY_DATA = 16;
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
        boolean isDirect = !isExact && (stride < 0 || holder.isArray());
        shape = isDirect ? Sites.shape(holder == null ? 0 : stride < 0 ? 1 : 2, letter) : -1;
    }

    private static int sizeOf(Class<?> type) {
        return switch (Boxes.letter(type)) {
            case 'Z', 'B' -> 1;
            case 'C', 'S' -> 2;
            case 'J', 'D' -> 8;
            default -> 4;
        };
    }

    static VarHandle ofField(Slot field, Class<?> receiver) {
        if (!field.hasReceiver()) {
            Types.initialise(field.owner);
        }
        int allowed = Modifier.isFinal(field.modifiers) ? READS : -1;
        return new VarHandle(field.hasReceiver() ? receiver : null, field.type(), field.location(), -1, 1, allowed, false);
    }

    static VarHandle ofElements(Class<?> arrayType, Class<?> component) {
        return new VarHandle(arrayType, component, ARRAY_DATA, sizeOf(component), 1, -1, false);
    }

    static VarHandle ofView(Class<?> holder, Class<?> type, boolean isBigEndian) {
        if (!type.isPrimitive() || sizeOf(type) == 1) {
            throw new UnsupportedOperationException("Component type not supported: " + type);
        }
        int allowed = sizeOf(type) == 2 ? SETS : type == int.class || type == long.class ? -1 : SWAPS;
        return new VarHandle(holder, type, ARRAY_DATA, 1, isBigEndian ? -1 : 1, allowed, false);
    }

    /** Checks the coordinates, which are not a buffer's, and returns the offset that they name. */
    final long locate(int operation, Object base, int index) {
        if (holder != null && !holder.isInstance(base)) {
            throw wrongType(base, holder);
        }
        return stride < 0 ? offset : element(operation, base, index);
    }

    private long element(int operation, Object array, int index) {
        int count = Raw.MEMORY.arrayLength(array) - (size - 1) / stride;
        if (index < 0 || index >= count) {
            throw new ArrayIndexOutOfBoundsException("length=" + Raw.MEMORY.arrayLength(array) + "; index=" + index);
        }
        return aligned(operation, offset + (long) index * stride, index);
    }

    private long aligned(int operation, long at, int index) {
        if (stride != size && (PLAIN >> operation & 1) == 0 && (at & size - 1) != 0) {
            throw new IllegalStateException("Misaligned access at index: " + index);
        }
        return at;
    }

    private static RuntimeException wrongType(Object value, Class<?> wanted) {
        return value == null ? new NullPointerException()
                : new ClassCastException("Cannot cast " + value.getClass().getName() + " to " + wanted.getName());
    }

    /** The access to a reference, with all its checks. The base of a static field is null. */
    final Object reference(int operation, Object base, int index, Object first, Object second) {
        long at = locate(operation, base, index);
        if (operation >= Variables.SET) {
            checkValue(first);
            checkValue(second);
            Object stored = Variables.operands(operation) == 2 ? second : first;
            if (stride > 0 && base.getClass() != holder) {
                checkStore(base, stored);
            }
        }
        return Variables.reference(operation, base, at, first, second);
    }

    private void checkValue(Object value) {
        if (value != null && !type.isInstance(value)) {
            throw wrongType(value, type);
        }
    }

    private static void checkStore(Object array, Object value) {
        if (value != null && !array.getClass().getComponentType().isInstance(value)) {
            throw new ArrayStoreException(
                    value.getClass().getTypeName() + " cannot be stored in an array of type " + array.getClass().getTypeName());
        }
    }

    private Object boxed(int operation, Object[] args) {
        if ((operations >> operation & 1) == 0) {
            throw new UnsupportedOperationException();
        }
        int count = args.length - Variables.operands(operation);
        Object base = count > 0 ? args[0] : null;
        int index = count > 1 ? (Integer) args[1] : 0;
        Object first = count < args.length ? args[count] : null;
        Object second = count + 1 < args.length ? args[count + 1] : null;
        if (letter == 'L') {
            Object found = reference(operation, base, index, first, second);
            return operation == Variables.COMPARE_AND_SET ? (Object) (found == first) : found;
        }
        long at;
        if (count > 1 && !holder.isArray()) {
            at = aligned(operation, Buffers.locate((ByteBuffer) base, operation, index, size), index);
            base = Buffers.ARRAY.get(base);
        } else {
            at = locate(operation, base, index);
        }
        long found = Variables.primitive(this, operation, base, at, first == null ? 0 : Boxes.bits(first), second == null ? 0 : Boxes.bits(second));
        return Boxes.box(Boxes.letter(resultOf(operation)), found);
    }

    /** Where a buffer keeps its bytes: in an array, or with none at an address. */
    private static final class Buffers {
        static final Slot ARRAY = Direct.find(ByteBuffer.class, Slot.FIELD, "hb", "[B");
        static final Slot ADDRESS = Direct.find(ByteBuffer.class, Slot.FIELD, "address", "J");

        static long locate(ByteBuffer buffer, int operation, int index, int size) {
            if (buffer.isReadOnly() && operation >= Variables.SET) {
                throw new ReadOnlyBufferException();
            }
            if (index < 0 || index > buffer.limit() - size) {
                throw new IndexOutOfBoundsException("length=" + buffer.limit() + "; index=" + index);
            }
            return (Long) ADDRESS.get(buffer) + index;
        }
    }

    /** A call of this type, with conversions. */
    final Object access(AccessMode mode, MethodType called, Object[] args) throws Throwable {
        if (!isAccessModeSupported(mode)) {
            throw new UnsupportedOperationException();
        }
        return (isExact ? Sites.exactly(toMethodHandle(mode), called) : toMethodHandle(mode).asType(called)).body.run(args);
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
            known[mode.operation] = new MethodHandle(accessModeType(mode), args -> boxed(mode.operation, args));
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
