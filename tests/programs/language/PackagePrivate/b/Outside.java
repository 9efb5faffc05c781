package b;

public class Outside extends a.Base {
    public int value() { return 2; }
    @Override protected int shared() { return 20; }

    public static class Indirect extends a.Base.Widened {
        @Override public int value() { return 4; }
    }
}
