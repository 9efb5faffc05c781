import java.io.Serializable;

//! compiled: ->classify( ->cast(
/** instance-of and check-cast over deep classes, interfaces and arrays. */
public class TypeChecks {
    interface I {}
    interface J extends I {}
    interface K {}
    static class A {}
    static class B extends A implements J {}
    static class C1 extends B {}
    static class C2 extends C1 {}
    static class C3 extends C2 {}
    static class C4 extends C3 {}
    static class C5 extends C4 {}
    static class C6 extends C5 {}
    static class C7 extends C6 {}
    static class C8 extends C7 implements K {}
    static class C9 extends C8 {}
    static final class Other extends C7 {}

    static int classify(Object o) {
        return (o instanceof A ? 1 : 0) | (o instanceof B ? 2 : 0) | (o instanceof I ? 4 : 0) | (o instanceof K ? 8 : 0)
            | (o instanceof C8 ? 1 << 4 : 0) | (o instanceof Other ? 1 << 5 : 0) | (o instanceof Object[] ? 1 << 6 : 0)
            | (o instanceof A[] ? 1 << 7 : 0) | (o instanceof I[] ? 1 << 8 : 0) | (o instanceof int[] ? 1 << 9 : 0)
            | (o instanceof Object[][] ? 1 << 10 : 0) | (o instanceof Cloneable ? 1 << 11 : 0)
            | (o instanceof Serializable ? 1 << 12 : 0) | (o instanceof Cloneable[] ? 1 << 13 : 0)
            | (o instanceof float[] ? 1 << 14 : 0) | (o instanceof CharSequence ? 1 << 15 : 0);
    }

    static Object sink;

    static int cast(Object o) {
        int passed = 0;
        try {
            sink = (I) o;
            passed++;
            sink = (C3) o;
            passed++;
            sink = (C9) o;
            passed++;
        } catch (ClassCastException e) {
            passed += 10;
        }
        return passed;
    }

    public static void main(String[] args) {
        Object[] objects = {new C9(), null, new Object(), new A(), new B(), new C8(), new Other(), "s", new int[0],
            new float[0], new int[0][], new B[0], new J[0], new K[0], new A[0][], new Object[0]};
        int sum = 0;
        for (int i = 0; i < 100; i++) {
            sum += classify(objects[0]) + cast(objects[0]);
        }
        for (int round = 0; round < 12; round++) {
            for (Object o : objects) {
                sum += classify(o);
            }
        }
        System.out.println(sum);
        for (Object o : objects) {
            System.out.println(Integer.toHexString(classify(o)) + " " + cast(o));
        }
    }
}
