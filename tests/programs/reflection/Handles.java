import static java.lang.invoke.MethodHandles.*;
import static java.lang.invoke.MethodType.methodType;

import java.lang.invoke.*;

/** Method handles and their combinators, with no JDK. */
public class Handles {
    static class Parent {
        String who() {
            return "parent";
        }
    }

    static class Child extends Parent {
        static long total;
        int count;

        Child(int count) {
            this.count = count;
        }

        @Override
        String who() {
            return "child";
        }

        static Lookup own() {
            return lookup();
        }
    }

    static int subtract(int a, int b) {
        return a - b;
    }

    static boolean isPositive(int a) {
        return a > 0;
    }

    static String join(String separator, Object... parts) {
        return parts.length + separator + (parts.length > 0 ? parts[0] : "");
    }

    static int recover(Throwable thrown, int a) {
        return thrown == null ? a : -a;
    }

    interface Attempt {
        Object run() throws Throwable;
    }

    static void show(Attempt attempt) {
        try {
            System.out.println(attempt.run());
        } catch (Throwable thrown) {
            System.out.println(thrown.getClass().getName());
        }
    }

    public static void main(String[] args) throws Throwable {
        Lookup lookup = lookup();
        MethodHandle subtract = lookup.findStatic(Handles.class, "subtract", methodType(int.class, int.class, int.class));
        MethodHandle positive = lookup.findStatic(Handles.class, "isPositive", methodType(boolean.class, int.class));
        MethodHandle join = lookup.findStatic(Handles.class, "join", methodType(String.class, String.class, Object[].class));
        MethodHandle recover = lookup.findStatic(Handles.class, "recover", methodType(int.class, Throwable.class, int.class));
        MethodHandle who = lookup.findVirtual(Parent.class, "who", methodType(String.class));
        int sum = 0;
        for (int i = 0; i < 100; i++) {
            sum += (int) subtract.invokeExact(i, 1);
        }
        Child child = (Child) lookup.findConstructor(Child.class, methodType(void.class, int.class)).invokeExact(sum);
        System.out.println(subtract + " " + child.count + " " + (String) who.invoke(child));
        show(() -> Child.own().findSpecial(Parent.class, "who", methodType(String.class), Child.class).invoke(child));
        lookup.findSetter(Child.class, "count", int.class).invoke(child, (byte) 5);
        lookup.findStaticSetter(Child.class, "total", long.class).invoke(Integer.valueOf(6));
        show(() -> lookup.findGetter(Child.class, "count", int.class).invoke(child) + " " + Child.total);
        show(() -> (long) subtract.invokeExact(1, 2));
        show(() -> (double) subtract.invoke('a', (short) 2));
        show(() -> subtract.invoke(1L, 2));
        show(() -> subtract.invoke((Object) "1", 2));
        show(() -> subtract.invoke((Integer) null, 2));
        show(() -> who.invoke((Parent) null));
        show(() -> lookup.findStatic(Handles.class, "missing", methodType(void.class)));
        show(() -> publicLookup().findStatic(Handles.class, "isPositive", positive.type()));
        show(() -> lookup.findGetter(String.class, "hash", int.class));
        show(() -> join.invoke("-", 1, 2.0, "c") + " " + join.invoke(":") + " " + join.invokeWithArguments("+", 'x'));
        show(() -> subtract.asSpreader(int[].class, 2).invoke(new int[] {9, 4}));
        show(() -> join.asFixedArity().asCollector(String[].class, 2).bindTo("=").invoke("p", "q"));
        show(() -> permuteArguments(subtract, subtract.type(), 1, 0).invoke(9, 4));
        MethodHandle decrement = insertArguments(subtract, 1, 1);
        show(() -> filterReturnValue(filterArguments(subtract, 1, decrement), positive).invoke(4, 4));
        show(() -> foldArguments(subtract, decrement).invoke(7) + " " + collectArguments(subtract, 1, subtract).invoke(9, 5, 1));
        MethodHandle clamp = guardWithTest(positive, identity(int.class), dropArguments(constant(int.class, 0), 0, int.class));
        show(() -> clamp.invoke(-3) + " " + clamp.invoke(3));
        MethodHandle fails = dropArguments(throwException(int.class, Error.class).bindTo(new Error()), 0, int.class);
        show(() -> catchException(fails, Error.class, recover).invoke(8) + " " + tryFinally(decrement, recover).invoke(8));
        show(() -> whileLoop(identity(int.class), positive, dropArguments(insertArguments(subtract, 1, 3), 1, int.class)).invoke(10));
        show(() -> countedLoop(constant(int.class, 5), constant(int.class, 100), subtract).invoke());
        show(() -> (byte) explicitCastArguments(subtract, methodType(byte.class, double.class, boolean.class)).invokeExact(300.7, true));
        show(() -> exactInvoker(subtract.type()).invoke(subtract, 3, 1) + " " + arrayElementGetter(char[].class).invoke(new char[] {'k'}, 0));
        MutableCallSite site = new MutableCallSite(decrement);
        MethodHandle current = site.dynamicInvoker();
        site.setTarget(clamp);
        show(() -> current.invoke(4) + " " + methodType(void.class, int[].class, String.class).toMethodDescriptorString());
    }
}
