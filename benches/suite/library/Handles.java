package library;

import static java.lang.invoke.MethodType.methodType;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import support.Workload;

/** Calls a constant chain of method handles and a bound one in a field, and updates a field through a {@code VarHandle}. */
public final class Handles implements Workload {
    private static final int CALLS = 20_000;
    private static final MethodHandle MIX;
    private static final MethodHandle CHAIN;
    private static final VarHandle STATE;

    static {
        try {
            MethodHandles.Lookup lookup = MethodHandles.lookup();
            MIX = lookup.findVirtual(Handles.class, "mix", methodType(int.class, int.class));
            MethodHandle max = lookup.findStatic(Math.class, "max", methodType(int.class, int.class, int.class));
            CHAIN = MethodHandles.filterReturnValue(MIX, MethodHandles.insertArguments(max, 0, 7));
            STATE = lookup.findVarHandle(Handles.class, "state", int.class);
        } catch (ReflectiveOperationException missing) {
            throw new IllegalStateException(missing);
        }
    }

    private final MethodHandle bound = MIX.bindTo(this);
    private int state;

    int mix(int value) {
        return 31 * state + value;
    }

    @Override
    public long run() {
        state = 1;
        long sum = 0;
        try {
            for (int i = 0; i < CALLS; i++) {
                STATE.setRelease(this, (int) CHAIN.invokeExact(this, i));
                sum += (int) bound.invokeExact(i);
            }
        } catch (Throwable failure) {
            throw new IllegalStateException(failure);
        }
        return sum;
    }
}
