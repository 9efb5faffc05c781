package java.lang.invoke;

import static jdk.internal.reflect.Raw.MEMORY;

/**
 * The operations of a {@code VarHandle} on a checked location. A primitive is its bits, with the sign extended.
 *
 * <p>The methods are small and take the operation as a constant, so that compiled code keeps only the access.
 */
final class Variables {
    static final int GET = 0;
    static final int GET_ORDERED = 1;
    static final int SET = 2;
    static final int SET_RELEASE = 3;
    static final int SET_VOLATILE = 4;
    static final int COMPARE_AND_SET = 5;
    static final int EXCHANGE = 6;
    static final int SWAP = 7;
    static final int ADD = 8;
    static final int OR = 9;
    static final int AND = 10;
    static final int XOR = 11;

    private Variables() {}

    /** How many values an operation takes. */
    static int operands(int operation) {
        return operation < SET ? 0 : operation == COMPARE_AND_SET || operation == EXCHANGE ? 2 : 1;
    }

    private static void before(int operation) {
        if (operation == SET_RELEASE || operation == SET_VOLATILE) {
            MEMORY.storeFence();
        }
    }

    private static void after(int operation) {
        if (operation == GET_ORDERED) {
            MEMORY.loadFence();
        } else if (operation == SET_VOLATILE) {
            MEMORY.fullFence();
        }
    }

    static Object reference(int operation, Object base, long at, Object first, Object second) {
        Object found = null;
        before(operation);
        if (operation < SET) {
            found = MEMORY.getReference(base, at);
        } else if (operation < COMPARE_AND_SET) {
            MEMORY.putReference(base, at, first);
        } else if (operation < SWAP) {
            found = MEMORY.compareAndExchangeReference(base, at, first, second);
        } else {
            found = MEMORY.getAndSetReference(base, at, first);
        }
        after(operation);
        return found;
    }

    static long primitive(VarHandle handle, int operation, Object base, long at, long first, long second) {
        long found = 0;
        before(operation);
        if (operation < SET) {
            found = read(handle, base, at);
        } else if (operation < COMPARE_AND_SET) {
            MEMORY.write(base, at, handle.size, order(handle, first));
        } else if (operation < SWAP) {
            found = exchange(handle, base, at, first, second);
        } else if (operation == ADD && handle.byteOrder > 0 && (handle.letter == 'I' || handle.letter == 'J')) {
            found = handle.letter == 'I' ? MEMORY.getAndAddInt(base, at, (int) first) : MEMORY.getAndAddLong(base, at, first);
        } else {
            do {
                found = read(handle, base, at);
            } while (exchange(handle, base, at, found, combine(handle.letter, operation, found, first)) != found);
        }
        after(operation);
        return operation == COMPARE_AND_SET ? found == narrow(handle.size, first) ? 1 : 0 : handle.letter == 'C' ? (char) found : found;
    }

    private static long narrow(int size, long bits) {
        return bits << -8 * size >> -8 * size;
    }

    /** Between the order of a value's bytes and that of memory's. */
    private static long order(VarHandle handle, long bits) {
        if (handle.byteOrder > 0) {
            return bits;
        }
        return handle.size == 4 ? Integer.reverseBytes((int) bits) : Long.reverseBytes(bits) >> -8 * handle.size;
    }

    private static long read(VarHandle handle, Object base, long at) {
        return order(handle, MEMORY.read(base, at, handle.size));
    }

    private static long exchange(VarHandle handle, Object base, long at, long expected, long value) {
        long from = order(handle, expected);
        long to = order(handle, value);
        return order(handle, handle.size == 4 ? MEMORY.compareAndExchangeInt(base, at, (int) from, (int) to)
                : handle.size == 8 ? MEMORY.compareAndExchangeLong(base, at, from, to) : exchangeWithinWord(handle.size, base, at, from, to));
    }

    private static long exchangeWithinWord(int size, Object base, long at, long expected, long value) {
        int shift = 8 * (int) (at & 3);
        int mask = (1 << 8 * size) - 1 << shift;
        while (true) {
            int word = MEMORY.getInt(base, at & ~3);
            long found = narrow(size, word >> shift);
            int next = found == narrow(size, expected) ? word & ~mask | (int) value << shift & mask : word;
            if (MEMORY.compareAndExchangeInt(base, at & ~3, word, next) == word) {
                return found;
            }
        }
    }

    private static long combine(char letter, int operation, long found, long operand) {
        if (operation != ADD) {
            return operation == SWAP ? operand : operation == OR ? found | operand : operation == AND ? found & operand : found ^ operand;
        }
        return letter == 'F' || letter == 'D' ? addFloating(letter, found, operand) : found + operand;
    }

    private static long addFloating(char letter, long found, long operand) {
        return letter == 'F'
                ? Float.floatToRawIntBits(Float.intBitsToFloat((int) found) + Float.intBitsToFloat((int) operand))
                : Double.doubleToRawLongBits(Double.longBitsToDouble(found) + Double.longBitsToDouble(operand));
    }
}
