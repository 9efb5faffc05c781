package a;

public class Base {
    int value() { return 1; }
    protected int shared() { return 10; }
    public static int call(Base base) { return base.value() + base.shared(); }

    public static class Widened extends Base {
        @Override public int value() { return 3; }
    }
}
