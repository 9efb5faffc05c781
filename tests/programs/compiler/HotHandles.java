//! skip: eager: the checked mode compiles the same, and it is slow
import static java.lang.invoke.MethodHandles.*;
import static java.lang.invoke.MethodType.methodType;

import java.lang.invoke.*;

/** Method handles and {@code VarHandle}s, once they have code of their own and their callers are compiled. */
public class HotHandles {
    /** Given a trip's number it succeeds. Given -1, -2 and so on it tries one wrong input each. */
    interface Use {
        long run(int i) throws Throwable;
    }

    /** Prints what a use gives. Its failures must read the same, stack traces included, before and after it is hot. */
    static void check(String name, int failures, Use use) throws Throwable {
        String[] outcomes = new String[2];
        StringBuilder brief = new StringBuilder();
        long sum = 0;
        for (int round = 0; round < 2; round++) {
            StringBuilder full = new StringBuilder();
            brief.setLength(0);
            for (int wrong = 1; wrong <= failures; wrong++) {
                try {
                    brief.append(' ').append(use.run(-wrong));
                } catch (Throwable thrown) {
                    for (Throwable link = thrown; link != null; link = link.getCause()) {
                        full.append(link);
                        for (StackTraceElement frame : link.getStackTrace()) {
                            full.append(frame.getMethodName()).append(frame.getLineNumber());
                        }
                    }
                    brief.append(thrown.getClass().getSimpleName());
                }
            }
            outcomes[round] = full.append(brief).toString();
            for (int i = 0; i < (round == 0 ? 220 : 60); i++) {
                sum = sum * 31 + use.run(i);
            }
        }
        // HotSpot's traces do change as it warms up.
        boolean isSteady = outcomes[0].equals(outcomes[1]) || System.getProperty("java.vm.name").contains("Server VM");
        System.out.println(name + " " + sum + brief + (isSteady ? "" : "\n" + outcomes[0] + "\n" + outcomes[1]));
    }

    static class Cell {
        static long total;
        int count = 3;
        long wide;
        float ratio;
        double weight;
        String name = "cell";

        Cell(int count) {
            this.count = 100 / count;
        }

        int add(int left, int right) {
            return count + left / right;
        }
    }

    static class Other extends Cell {
        Other() {
            super(1);
        }

        @Override
        int add(int left, int right) {
            return -1;
        }

        static MethodHandle inherited() throws Exception {
            return lookup().findSpecial(Cell.class, "add", methodType(int.class, int.class, int.class), Other.class);
        }
    }

    static final Lookup LOOKUP = lookup();
    static final MethodHandle ADD;
    static final MethodHandle CHAIN;
    static final MutableCallSite SITE;
    static final MethodHandle THROUGH_SITE;
    static final VarHandle COUNT;
    static final VarHandle WIDE;
    static final VarHandle RATIO;
    static final VarHandle WEIGHT;
    static final VarHandle NAME;
    static final VarHandle TOTAL;
    static final VarHandle INTS = arrayElementVarHandle(int[].class);
    static final VarHandle OBJECTS = arrayElementVarHandle(Object[].class);

    static {
        try {
            ADD = LOOKUP.findVirtual(Cell.class, "add", methodType(int.class, int.class, int.class));
            MethodHandle twice = own("twice", int.class, int.class);
            MethodHandle quotient = insertArguments(ADD.bindTo(new Cell(5)), 0, 1000);
            CHAIN = guardWithTest(own("isOdd", boolean.class, int.class), filterReturnValue(twice, twice), filterArguments(quotient, 0, twice));
            SITE = new MutableCallSite(twice);
            THROUGH_SITE = SITE.dynamicInvoker();
            COUNT = LOOKUP.findVarHandle(Cell.class, "count", int.class);
            WIDE = LOOKUP.findVarHandle(Cell.class, "wide", long.class);
            RATIO = LOOKUP.findVarHandle(Cell.class, "ratio", float.class);
            WEIGHT = LOOKUP.findVarHandle(Cell.class, "weight", double.class);
            NAME = LOOKUP.findVarHandle(Cell.class, "name", String.class);
            TOTAL = LOOKUP.findStaticVarHandle(Cell.class, "total", long.class);
        } catch (ReflectiveOperationException missing) {
            throw new AssertionError(missing);
        }
    }

    static MethodHandle own(String name, Class<?> result, Class<?>... parameters) throws ReflectiveOperationException {
        return LOOKUP.findStatic(HotHandles.class, name, methodType(result, parameters));
    }

    static Cell nullIf(boolean isNull, Cell cell) {
        return isNull ? null : cell;
    }

    static int twice(int value) {
        return 2 * value;
    }

    static boolean isOdd(int value) {
        return value % 2 != 0;
    }

    static int step(int sum, int value) {
        return 31 * sum + value;
    }

    static long sum(long... values) {
        return values[0] + 3 * values[values.length - 1];
    }

    static double all(boolean z, byte b, char c, short s, float f) {
        return (z ? 1 : 0) + b + c + s + f;
    }

    static void direct() throws Throwable {
        Cell[] cells = {new Cell(2), new Other()};
        check("exact", 3, i -> i == -3 ? (long) ADD.invokeExact(cells[0], 1, 1) : (int) ADD.invokeExact(nullIf(i == -1, cells[i & 1]), i, i + 2));
        check("converting", 5, i -> {
            Object left = i == -1 ? null : i == -2 ? (Object) 1L : i % 40 == 39 ? (Object) 'a' : (Object) i;
            return (long) ADD.invoke(i == -3 ? "wrong" : cells[0], left, (byte) (i == -4 ? 0 : 3));
        });
        MethodHandle special = Other.inherited();
        check("special", 1, i -> (int) special.invokeExact((Other) cells[1], i, i + 1));
        MethodHandle make = LOOKUP.findConstructor(Cell.class, methodType(void.class, int.class));
        check("constructor", 1, i -> ((Cell) make.invokeExact(i + 1)).count);
        MethodHandle setName = LOOKUP.findSetter(Cell.class, "name", String.class);
        MethodHandle setTotal = LOOKUP.findStaticSetter(Cell.class, "total", long.class);
        MethodHandle getCount = LOOKUP.findGetter(Cell.class, "count", int.class);
        check("fields", 2, i -> {
            setName.invoke(cells[0], i == -1 ? (Object) 1 : "new");
            setTotal.invoke(i);
            return (int) getCount.invokeExact(nullIf(i == -2, cells[0])) + cells[0].name.length() + Cell.total;
        });
    }

    static void combined() throws Throwable {
        Cell cell = new Cell(2);
        check("chain", 1, i -> (int) CHAIN.invokeExact(i + 1));
        MethodHandle[] bound = {ADD.bindTo(cell), ADD.bindTo(new Cell(7)), ADD.bindTo(new Other())};
        check("one shape", 0, i -> (int) bound[i % 3].invokeExact(i, 2));
        MethodHandle rescue = dropArguments(constant(int.class, -7), 0, ArithmeticException.class);
        MethodHandle swapped = permuteArguments(catchException(ADD, ArithmeticException.class, rescue), ADD.type(), 0, 2, 1);
        MethodHandle outer = catchException(swapped, IllegalStateException.class, dropArguments(zero(int.class), 0, Exception.class));
        check("catching", 1, i -> (int) outer.invokeExact(nullIf(i < 0, cell), i % 4, i));
        MethodHandle spread = ADD.asSpreader(int[].class, 2);
        MethodHandle generic = ADD.asType(ADD.type().generic()).asSpreader(Object[].class, 3);
        MethodHandle collect = own("sum", long.class, long[].class);
        check("arrays", 2, i -> (int) spread.invokeExact(cell, (int[]) (i == -1 ? new int[3] : new int[] {i, 2}))
                + (Integer) (Object) generic.invokeExact(new Object[] {cell, i == -2 ? "wrong" : i, 1}) + (long) collect.invoke(i, 2L, (short) i));
        MethodType wide = methodType(byte.class, double.class, long.class, float.class, Object.class, boolean.class);
        MethodHandle cast = explicitCastArguments(own("all", double.class, boolean.class, byte.class, char.class, short.class, float.class), wide);
        check("explicit", 1, i -> (byte) cast.invokeExact(i * 1.5, i * 77L, i * -900f, i < 0 ? (Object) "wrong" : i % 2 == 0 ? null : (Object) (i * 999L), i % 3 == 0));
        MethodHandle step = own("step", int.class, int.class, int.class);
        MethodHandle folded = foldArguments(step, CHAIN);
        MethodHandle counted = countedLoop(identity(int.class), CHAIN, step);
        MethodHandle half = dropArguments(insertArguments(ADD.bindTo(new Cell(101)), 1, 2), 1, int.class);
        MethodHandle halving = doWhileLoop(identity(int.class), half, own("isOdd", boolean.class, int.class));
        check("loops", 0, i -> (int) folded.invokeExact(i + 1) + (int) counted.invokeExact(1 + i % 5) + (int) halving.invoke(i));
        MethodHandle exact = exactInvoker(CHAIN.type());
        MethodHandle loose = invoker(methodType(Object.class, short.class));
        check("invokers", 2, i -> (int) exact.invokeExact((MethodHandle) (i == -1 ? ADD : CHAIN), 1 | i) + (Integer) (Object) loose.invokeExact((MethodHandle) (i == -2 ? ADD : CHAIN), (short) 3));
        MethodHandle first = SITE.getTarget();
        check("call site", 0, i -> {
            SITE.setTarget(i >= 200 && i % 2 == 0 ? CHAIN : first);
            return (int) THROUGH_SITE.invokeExact(i);
        });
    }

    static void variables() throws Throwable {
        Cell cell = new Cell(2);
        check("plain", 2, i -> {
            cell.count = i;
            COUNT.set(nullIf(i == -1, cell), (int) COUNT.get(cell) + 1);
            RATIO.set(cell, cell.count / 2f);
            cell.weight = (float) RATIO.get(cell);
            NAME.set(cell, i == -2 ? (Object) 1 : "ab");
            return cell.count + (long) (double) WEIGHT.get(cell) + (long) cell.ratio + cell.name.length();
        });
        check("atomic", 1, i -> {
            if (i < 0) {
                return (long) (double) WEIGHT.getAndBitwiseOr(cell, 1.0);
            }
            long before = (long) WIDE.getAndAdd(cell, 1) + (int) COUNT.getAndAdd(cell, i) + (long) TOTAL.getAndAdd(2L);
            boolean swapped = WEIGHT.compareAndSet(cell, cell.weight, (double) i) && !RATIO.compareAndSet(cell, -1, 2);
            Object boxed = COUNT.getVolatile(cell);
            return before + cell.wide + (swapped ? 1 : 0) + boxed.hashCode() + ((String) NAME.getAndSet(cell, i % 2 == 0 ? "a" : "abc")).length();
        });
        int[] ints = new int[4];
        Object[] strings = new String[2];
        check("elements", 2, i -> {
            int before = ints[1];
            INTS.set(ints, i == -1 ? 4 : 1, Math.max(i, 0));
            OBJECTS.setRelease(strings, 0, i == -2 ? (Object) 1 : "text");
            return before * 3L + ints[1] + ((String) strings[0]).length();
        });
        VarHandle[] several = {WIDE, COUNT, WEIGHT};
        check("several", 1, i -> (long) several[i < 0 ? 2 : i / 150].get(cell));
        MethodHandle adder = varHandleInvoker(VarHandle.AccessMode.GET_AND_ADD, methodType(long.class, Cell.class, int.class));
        check("invoker", 1, i -> (long) adder.invokeExact((VarHandle) (i < 0 ? NAME : several[i & 1]), cell, 2));
    }

    public static void main(String[] args) throws Throwable {
        direct();
        combined();
        variables();
    }
}
