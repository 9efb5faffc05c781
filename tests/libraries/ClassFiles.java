import java.io.*;
import java.lang.annotation.*;
import java.lang.invoke.*;
import java.util.*;
import java.util.function.*;

/** What the translation of class files must get right. It runs as class files only, and not through D8. */
public class ClassFiles {
    @Retention(RetentionPolicy.RUNTIME)
    @interface Tag {
        String value() default "none";

        int[] numbers() default {1, 2};
    }

    sealed interface Shape permits Point, Empty {}

    record Point(@Tag("x") int x, double y, long z, boolean on, char mark, List<String> names) implements Shape {}

    record Empty() implements Shape {}

    interface Marker {}

    interface Greeter {
        private String name() {
            return "private";
        }

        default Supplier<String> greet() {
            return () -> "from " + name();
        }
    }

    class Inner {
        private int secret = count + 1;
    }

    private int count;
    private long total;
    private static final double[] TABLE = {0.5, -1, 3e9};

    /** Each of these needs one of the stack-shuffling instructions, or reads a local that is about to change. */
    String shuffles(int i, long wide) {
        int[] ints = {1, 2, 3, 4};
        long[] longs = {5, 6, wide};
        int a = i + i++ + ++i + (i = 1) + i;
        int b = ints[i++] = ints[i]++ + count++;
        long c = longs[i]++ + (total += wide) + (longs[ints[0]] = wide--) + total++ + (wide = wide << i) + wide;
        int d = (ints[i > 1 ? 0 : 1] += b > 0 ? i-- : a) + (count = new Inner().secret);
        return a + " " + b + " " + c + " " + d + " " + i + Arrays.toString(ints) + Arrays.toString(longs) + (7 - i) + (1 << 33 - i);
    }

    static synchronized int locked(Object value) {
        Object kept = "unchanged";
        try {
            kept = (Integer) value;
            return Thread.holdsLock(ClassFiles.class) ? 1 / (Integer) kept : -1;
        } catch (ClassCastException wrong) {
            return kept.toString().length();
        } finally {
            System.out.print("finally ");
        }
    }

    static String choose(String name, int number) {
        switch (name) {
            case "Aa":
                return "first";
            case "BB":
                number += 1000;
                break;
            default:
        }
        return switch (number) {
            case 1, 2, 3 -> "small";
            case Integer.MIN_VALUE, 1001 -> "far";
            default -> "other";
        };
    }

    static String match(Object value) {
        return switch (value) {
            case null -> "null";
            case Thread.State state -> switch (state) {
                case NEW -> "new";
                case Thread.State other -> "started";
            };
            case Integer number && number > 3 -> "large";
            case Integer number -> switch (number) {
                case 1 -> "one";
                case Integer other -> "small";
            };
            case String text -> switch (text) {
                case "a" -> "letter";
                case String other -> "text";
            };
            default -> "other";
        };
    }

    @SuppressWarnings("unchecked")
    public static void main(String[] args) throws Throwable {
        System.out.println(new ClassFiles().shuffles(3, 1L << 40) + Arrays.toString(TABLE) + Arrays.toString(new boolean[] {true, false}));
        System.out.println(locked(1) + " " + locked("text"));
        try {
            locked(0);
        } catch (ArithmeticException expected) {
            System.out.println(Thread.holdsLock(ClassFiles.class) + " " + expected.getStackTrace()[0]);
        }
        System.out.println(choose("Aa", 0) + choose("BB", 1) + choose("", 2) + choose("", 9));
        System.out.println(Arrays.deepToString(new long[2][1][]) + new String[1][2].getClass() + (byte) -1 + 'c' + 1.5f + null + "\u0001\u0002".length() + args.length + "\u0001".hashCode());
        System.out.println(Arrays.stream(new Object[] {null, Thread.State.NEW, Thread.State.BLOCKED, 9, 1, 2, "a", "b", 1L}).map(ClassFiles::match).toList());

        Point point = new Point(1, Double.NaN, -1, true, 'm', List.of("n"));
        System.out.println(point + " " + point.hashCode() + " " + new Empty() + point.equals(new Point(1, Double.NaN, -1, true, 'm', List.of("n"))) + point.equals(null));
        System.out.println(Arrays.toString(Point.class.getRecordComponents()) + Arrays.toString(Shape.class.getPermittedSubclasses()));
        Tag tag = Point.class.getMethod("x").getAnnotation(Tag.class);
        System.out.println(tag.value() + tag.numbers()[1] + Point.class.getMethod("names").getGenericReturnType() + Inner.class.getEnclosingClass());
        System.out.println(new Object() {}.getClass().getEnclosingMethod() + " " + Inner.class.getNestHost());

        long captured = args.length + 5;
        Function<Integer, Object> widens = Long::toBinaryString;
        ToDoubleFunction<String> unbound = String::length;
        IntFunction<int[]> makes = int[]::new;
        LongSupplier unboxes = List.of(7).iterator()::next;
        BiFunction<Character, Integer, StringBuilder> builds = (letter, times) -> new StringBuilder(("" + letter).repeat(times) + captured);
        Runnable marked = (Runnable & Marker) ArrayList::new;
        marked.run();
        System.out.println(widens.apply(5) + " " + unbound.applyAsDouble("abc") + makes.apply(2).length + unboxes.getAsLong() + builds.apply('x', 2) + (marked instanceof Marker));
        System.out.println(new Greeter() {}.greet().get());
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        new ObjectOutputStream(bytes).writeObject((LongUnaryOperator & Serializable) value -> value * captured);
        System.out.println(((LongUnaryOperator) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject()).applyAsLong(3));

        MethodHandle max = MethodHandles.lookup().findStatic(Math.class, "max", MethodType.methodType(long.class, long.class, long.class));
        LongBinaryOperator wrapped = MethodHandleProxies.asInterfaceInstance(LongBinaryOperator.class, max);
        System.out.println(wrapped.applyAsLong(1, 2) + " " + (MethodHandleProxies.wrapperInstanceTarget(wrapped) == max));
        VarHandle counter = MethodHandles.lookup().findVarHandle(ClassFiles.class, "count", int.class);
        ClassFiles holder = new ClassFiles();
        System.out.println((long) max.invokeExact(2L, captured) + " " + counter.compareAndSet(holder, 0, 4) + (int) counter.getAndAdd(holder, 1) + holder.count);
    }
}
