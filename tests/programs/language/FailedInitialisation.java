/** A class whose initialiser throws is never usable afterwards. */
public class FailedInitialisation {
    static int fail(boolean error) {
        System.out.println("initialising");
        if (error) {
            throw new AssertionError("an error");
        }
        throw new IllegalStateException("an exception");
    }

    static class Wrapped { static int x = fail(false); static void f() {} }
    static class Direct { static int x = fail(true); }
    static class Child extends Direct { static int y = 1; }

    static void attempt(int which) {
        try {
            switch (which) {
                case 0 -> Wrapped.x++;
                case 1 -> Wrapped.f();
                case 2 -> new Wrapped();
                case 3, 4 -> Child.y++;
                case 5 -> Direct.x = 1;
                default -> { }
            }
        } catch (ExceptionInInitializerError e) {
            System.out.println("wrapped " + e.getCause());
        } catch (Error e) {
            System.out.println(e.getClass().getName());
        }
    }

    public static void main(String[] args) {
        for (int i = -100; i < 6; i++) {
            attempt(i);
        }
    }
}
