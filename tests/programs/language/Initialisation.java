/** What starts the initialisation of a class, and in what order. */
public class Initialisation {
    static int say(String text) {
        System.out.println(text);
        return text.length();
    }

    interface Plain { int X = say("Plain"); }
    interface WithDefault { int Y = say("WithDefault"); default void f() {} }
    interface Child extends WithDefault { int Z = say("Child"); }
    static class Base { static int inherited = say("Base"); }
    static class Derived extends Base implements Plain, Child { static int own = say("Derived"); }
    static class Untouched { static final int CONSTANT = 7; static { say("Untouched"); } }
    static class ByCall { static { say("ByCall"); } static void f() {} }
    static class ByStore { static int x = say("ByStore"); }
    static class ByNew { static { say("ByNew"); } }
    static class First { static int x = Second.y + 1; static int late = 5; }
    static class Second { static int y = First.late + 10; }
    static class Late { static final long VALUE = say("Late"); }

    /** Gets hot while its class is still being initialised. */
    static class Busy {
        static final int[] TABLE = new int[300];
        static final int LAST;

        static {
            for (int i = 0; i < TABLE.length; i++) {
                TABLE[i] = last() + i;
            }
            LAST = TABLE[299];
        }

        static int last() {
            return LAST;
        }
    }

    static long maybe(int i) {
        return i < 250 ? i : Late.VALUE;
    }

    public static void main(String[] args) {
        Object array = new Untouched[1];
        System.out.println(Untouched.CONSTANT + " " + Untouched.class.getName() + " " + (array instanceof Untouched));
        System.out.println(Derived.inherited);
        new Derived();
        System.out.println(Derived.X + Child.Z);
        ByCall.f();
        ByCall.f();
        ByStore.x = 100;
        System.out.println(ByStore.x);
        new ByNew();
        System.out.println(First.x + " " + Second.y);
        long sum = 0;
        for (int i = 0; i < 300; i++) {
            if (i == 250) {
                say("before Late");
            }
            sum += maybe(i) + Busy.last();
        }
        System.out.println(sum);
    }
}
