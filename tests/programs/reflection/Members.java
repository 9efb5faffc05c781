import java.lang.reflect.*;

/** Fields, methods, constructors, arrays and nesting, with no JDK. */
public class Members {
    interface Greeter {
        String greet(String name);

        default String twice(String name) {
            return greet(name) + greet(name);
        }
    }

    static class Base {
        public static int count = 3;
        protected long wide = 1L << 40;
        public String label = "base";

        public String describe() {
            return "base";
        }
    }

    static final class Derived extends Base implements Greeter {
        private final char letter;
        private double ratio;

        private Derived(char letter, double ratio) {
            this.letter = letter;
            this.ratio = ratio;
        }

        @Override
        public String describe() {
            return "derived " + letter + " " + ratio;
        }

        @Override
        public String greet(String name) {
            return "hello " + name;
        }

        public static synchronized long sum(byte a, short b, int c, long d, float e, double f, boolean g) throws IllegalStateException {
            if (!g) {
                throw new IllegalStateException("refused");
            }
            return (long) (a + b + c + d + e + f);
        }
    }

    interface Attempt {
        Object run() throws Exception;
    }

    static void show(Attempt attempt) {
        try {
            System.out.println(attempt.run());
        } catch (InvocationTargetException wrapped) {
            System.out.println("wrapped " + wrapped.getCause());
        } catch (Exception refused) {
            System.out.println(refused.getClass().getName());
        }
    }

    public static void main(String[] args) throws Exception {
        Constructor<Derived> constructor = Derived.class.getDeclaredConstructor(char.class, double.class);
        constructor.setAccessible(true);
        Derived object = constructor.newInstance('x', 2);
        System.out.println(constructor);
        show(() -> Base.class.getMethod("describe").invoke(object));
        show(() -> Derived.class.getMethod("twice", String.class).invoke(object, "you"));
        Method sum = Derived.class.getMethod("sum", byte.class, short.class, int.class, long.class, float.class, double.class, boolean.class);
        System.out.println(sum);
        show(() -> sum.invoke(null, (byte) -1, (byte) 2, 'a', 4, 5L, 6.5f, true));
        show(() -> sum.invoke(null, (byte) 1, (short) 2, 3, 4L, 5f, 6d, false));
        show(() -> sum.invoke(null, 1, 2, 3, 4, 5, 6, true));
        show(() -> sum.invoke(null));
        show(() -> Base.class.getMethod("describe").invoke("not a base"));
        show(() -> Base.class.getMethod("describe").invoke(null));
        show(() -> Derived.class.getMethod("missing"));

        Field ratio = Derived.class.getDeclaredField("ratio");
        Field letter = Derived.class.getDeclaredField("letter");
        AccessibleObject.setAccessible(new AccessibleObject[] {ratio, letter}, true);
        ratio.setInt(object, 7);
        letter.set(object, 'y');
        Derived.class.getField("count").set(null, (short) 9);
        System.out.println(object.describe() + " " + Base.count + " " + letter.getLong(object) + " " + letter);
        show(() -> ratio.getInt(object));
        show(() -> Base.class.getDeclaredField("wide").getDouble(object));
        show(() -> {
            Derived.class.getField("label").set(object, 5);
            return null;
        });
        show(() -> Derived.class.getField("ratio"));
        show(() -> String.class.getDeclaredField("value").get("closed"));
        show(() -> String.class.getDeclaredField("hash").trySetAccessible());
        show(() -> Number.class.getConstructor().newInstance());

        Object grid = Array.newInstance(short.class, 2, 3);
        Array.setByte(Array.get(grid, 1), 2, (byte) -4);
        show(() -> grid.getClass().getSimpleName() + " " + Array.getLong(Array.get(grid, 1), 2));
        show(() -> Array.getByte(Array.get(grid, 1), 2));
        show(() -> Array.get(grid, 2));

        class Local {}
        for (Class<?> type : new Class<?>[] {Derived.class, Greeter[].class, Local.class, new Object() {}.getClass(), int.class}) {
            System.out.println(type + " " + type.getCanonicalName() + " " + Modifier.toString(type.getModifiers() & ~Modifier.STATIC) + " "
                    + type.isMemberClass() + type.isLocalClass() + type.isAnonymousClass() + " " + type.getEnclosingClass() + " "
                    + type.getEnclosingMethod());
        }
        System.out.println(Members.class.getDeclaredClasses().length + " " + Derived.class.getMethods().length + " " + Void.TYPE);
    }
}
