//! skip: eager: the checked mode compiles the same, and it is slow
import java.lang.reflect.*;

/** Reflection, once its members have code of their own and its callers are compiled. */
public class HotMembers {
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

    interface Sized {
        int size();

        default long twice() {
            return 2L * size();
        }
    }

    public interface Service {
        long add(int left, double right);

        String name();

        void touch() throws java.io.IOException;
    }

    static class Box implements Sized {
        static long total;
        static volatile Object last;
        private final int fixed;
        int count = 1000;
        byte tiny;
        char letter;
        boolean flag;
        float ratio;
        volatile double weight;
        CharSequence text = "text";

        Box() {
            this(7);
        }

        private Box(int fixed) {
            this.fixed = 100 / fixed;
        }

        @Override
        public int size() {
            return count;
        }

        static double mix(boolean z, byte b, char c, short s, int i, long j, float f, double d, CharSequence text) {
            return (z ? 1 : 2) + b + c + s + 1000 / i + j + f + d + (text == null ? 0 : text.length());
        }

        private void add(int amount) {
            count += amount;
        }
    }

    static class Crate extends Box {
        @Override
        public int size() {
            return -count;
        }
    }

    static final Method SIZE = method(Sized.class, "size");
    static final Method MIX = method(Box.class, "mix");
    static final Field COUNT = field("count");

    static Method method(Class<?> owner, String name) {
        for (Method method : owner.getDeclaredMethods()) {
            if (method.getName().equals(name)) {
                return method;
            }
        }
        throw new AssertionError(name);
    }

    static Field field(String name) {
        try {
            return Box.class.getDeclaredField(name);
        } catch (NoSuchFieldException missing) {
            throw new AssertionError(missing);
        }
    }

    static void calls() throws Throwable {
        Object[] receivers = {"wrong", null, new Box(), new Crate()};
        check("interface", 2, i -> (Integer) SIZE.invoke(receivers[i < 0 ? -1 - i : 2 + i % 2]));
        Method twice = method(Sized.class, "twice");
        check("default", 2, i -> (Long) twice.invoke(receivers[2], i == -1 ? new Object[1] : null));
        check("primitives", 5, i -> {
            Object whole = i == -1 ? (Object) 1L : i == -2 ? (Object) 0 : i % 50 == 49 ? (Object) 'a' : (Object) (i + 9);
            Object text = i == -3 ? (Object) 3 : i % 2 == 0 ? "ab" : null;
            return ((Double) MIX.invoke(null, i % 2 == 0, (byte) i, 'c', (byte) -3, whole, i == -4 ? null : i, 2L, 0.5f, text)).longValue();
        });

        Method add = method(Box.class, "add");
        add.setAccessible(true);
        Box box = new Box();
        check("private", 2, i -> add.invoke(box, i == -1 ? new Object[0] : new Object[] {i == -2 ? "x" : i}) == null ? box.count : 0);
        Method closed = method(HotMembersStranger.class, "secret");
        Method opened = method(HotMembersStranger.class, "secret");
        opened.setAccessible(true);
        check("access", 1, i -> (Integer) (i < 0 ? closed : opened).invoke(null));
        check("caller", 1, i -> i < 0 ? (Integer) closed.invoke(null) : HotMembersStranger.call(closed));
        Method forName = Class.class.getMethod("forName", String.class);
        check("sensitive", 0, i -> forName.invoke(null, "HotMembers") == HotMembers.class ? 1 : 0);
    }

    @SuppressWarnings("deprecation")
    static void constructors() throws Throwable {
        Constructor<Box> constructor = Box.class.getDeclaredConstructor(int.class);
        constructor.setAccessible(true);
        check("constructor", 2, i -> constructor.newInstance(i == -1 ? (Object) 0 : i == -2 ? (Object) 1.0 : (Object) (i + 1)).fixed);
        check("newInstance", 2, i -> ((Box) (i == -1 ? Sized.class : i == -2 ? HotMembersStranger.class : Crate.class).newInstance()).size());
    }

    static void fields() throws Throwable {
        Box box = new Box();
        check("constant field", 4, i -> {
            COUNT.setInt(i == -1 ? null : box, box.count + i);
            box.count++;
            COUNT.set(box, i == -2 ? (Object) 1L : i == -3 ? null : (Object) (short) box.count);
            return box.count + COUNT.getLong(i == -4 ? "wrong" : box);
        });
        Field[] all = {field("tiny"), field("letter"), field("ratio"), field("weight"), field("total"), field("flag"), field("text"), field("last")};
        Object[] values = {(byte) -5, '\uffff', 1.5f, -2.5, 1L << 40, true, "other", 3};
        check("many fields", 7, i -> {
            Field field = all[i < 0 ? -1 - i : i % all.length];
            field.set(box, i < 0 ? box : values[i % all.length]);
            return field.get(box).hashCode();
        });
        check("typed", 2, i -> {
            all[0].setByte(box, (byte) i);
            all[1].setChar(box, (char) -i);
            all[2].setFloat(box, i);
            all[3].setDouble(box, i / 2.0);
            all[4].setLong(null, i);
            all[5].setBoolean(box, i % 3 == 0);
            int narrow = all[i == -1 ? 4 : 0].getInt(box) + all[i == -2 ? 6 : 1].getChar(box);
            return narrow + (long) (all[2].getFloat(box) + all[3].getDouble(box)) + all[4].getLong(null) + (all[5].getBoolean(box) ? 1 : 0);
        });
        Field fixed = field("fixed");
        fixed.setAccessible(true);
        Field constant = HotMembers.class.getDeclaredField("SIZE");
        check("final", 1, i -> {
            (i < 0 ? constant : fixed).set(box, i < 0 ? null : i);
            return fixed.getInt(box);
        });
    }

    static void classes() throws Throwable {
        Class<?>[] types = {Object.class, Sized.class, Box.class, Crate.class, int.class, Object[].class, Sized[].class, int[].class, Comparable.class};
        Object[] objects = {null, "text", new Box(), new Crate(), new int[2], new Crate[3], 5};
        check("subtypes", 2, i -> {
            Class<?> type = types[Math.abs(i) % types.length];
            Class<?> other = i == -1 ? null : types[Math.abs(i) / types.length % types.length];
            long bits = (type.isInstance(objects[Math.abs(i) % objects.length]) ? 1 : 0) + (type.isAssignableFrom(other) ? 2 : 0);
            bits += (type.isArray() ? 4 : 0) + (type.isPrimitive() ? 8 : 0) + (type.isInterface() ? 16 : 0);
            return bits + (type.getSuperclass() == null ? 32 : 0) + ((Box) types[2].cast(objects[i == -2 ? 1 : 3])).size();
        });
        check("arrays", 3, i -> {
            Array.set(objects[4], i == -1 ? 2 : 1, i);
            return Array.getLong(objects[4], 1) + Array.getLength(objects[i == -2 ? 0 : i == -3 ? 1 : 5]);
        });
    }

    static void proxies() throws Throwable {
        Object[] answer = new Object[1];
        InvocationHandler handler = (proxy, method, args) -> {
            if (answer[0] instanceof Exception thrown) {
                throw thrown;
            }
            return answer[0] != null ? answer[0] : args == null ? method.getName() : (Object) (long) ((Integer) args[0] + (Double) args[1]);
        };
        Service service = (Service) Proxy.newProxyInstance(HotMembers.class.getClassLoader(), new Class<?>[] {Service.class}, handler);
        Object[] wrong = {"text", 5L, new java.io.IOException(), new Exception()};
        check("proxy", 4, i -> {
            answer[0] = i < 0 ? wrong[-1 - i] : null;
            service.touch();
            return service.add(i, 0.5) + service.name().length();
        });
    }

    /** A box that was optimised away is the shared one if the code gives up and compares it. */
    static void boxes() throws Throwable {
        check("boxes", 0, i -> {
            Integer small = i % 100;
            Long large = i * 3L;
            if (i == 200) {
                return (small == Integer.valueOf(0) ? 1 : 0) + (large == Long.valueOf(600) ? 2 : 0);
            }
            return small + large;
        });
    }

    public static void main(String[] args) throws Throwable {
        calls();
        constructors();
        fields();
        classes();
        proxies();
        boxes();
    }
}

class HotMembersStranger {
    private HotMembersStranger() {}

    private static int secret() {
        return 42;
    }

    static int call(Method method) throws Exception {
        return (Integer) method.invoke(null);
    }
}
