import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.function.IntSupplier;

/** Uses every section of a DEX file. The tests know its line numbers. */
@Note(text = "class", numbers = {-1, 300}, type = int[].class, policy = RetentionPolicy.CLASS)
public abstract class Sections implements Runnable {
    static final boolean A = true;
    static final byte B = -2;
    static final char C = '\uffff';
    static final double D = 1.5;
    static final float F = -0.25f;
    static final int I = -70000;
    static final long J = 1L << 40;
    static final short S = -300;
    static final String T = "a\0\u00e9\ud800\ud83d\ude00";
    @Note(text = "field") volatile int[] instance;

    @Note(text = "method")
    static int divide(int a, @Note(text = "parameter") int b) {
        try {
            return a / b;
        } catch (ArithmeticException e) {
            return -1;
        }
    }

    static IntSupplier lambda(int value) {
        return () -> value;
    }

    static long[] table(int key) {
        switch (key) {
            case 1: case 2: case 3: return new long[] {1, -2, 3, 4};
            case 1000: return new long[0];
            default: return null;
        }
    }
}

@Retention(RetentionPolicy.RUNTIME)
@interface Note {
    String text();
    int[] numbers() default {};
    Class<?> type() default Object.class;
    RetentionPolicy policy() default RetentionPolicy.SOURCE;
}

class Gr\u00f6\u00dfe {}

class \ud835\udc9c {}

class \uff21 {}
