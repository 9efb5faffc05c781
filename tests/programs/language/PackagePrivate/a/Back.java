package a;

public class Back extends b.Outside {
    @Override public int value() { return 5; }
}
