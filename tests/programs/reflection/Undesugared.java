//! d8: --no-desugaring
/** Lambdas and concatenation as {@code invoke-custom}, with method handles and types as its constants. */
public class Undesugared {
    interface Operation {
        long apply(int value) throws Exception;

        default Operation twice() {
            return value -> apply((int) apply(value));
        }
    }

    interface Maker<T> {
        T make(String text);
    }

    interface Marker {}

    private final int bias = 5;

    private long biased(long value) {
        return value + bias;
    }

    static Object marker(int i) {
        return i % 2 == 0 ? "even" : null;
    }

    public static void main(String[] args) throws Exception {
        double scale = 2.5;
        Operation scaled = value -> (long) (value * scale);
        Operation bound = new Undesugared()::biased;
        Maker<StringBuilder> maker = (Maker<StringBuilder> & Marker) StringBuilder::new;
        long sum = 0;
        for (int i = 0; i < 100; i++) {
            sum += scaled.twice().apply(i) + bound.apply(i);
        }
        System.out.println("sum " + sum + ' ' + maker.make("ab").reverse() + " \u0001 " + (maker instanceof Marker) + scale + null);
        String last = "";
        for (int i = 0; i < 100; i++) {
            last = (byte) i + ":" + (char) ('a' + i % 9) + i / 4f + (i > 50) + (long) last.length() + marker(i);
        }
        System.out.println(last);
        try {
            ((Operation) value -> {
                throw new Exception("from a lambda");
            }).apply(0);
        } catch (Exception thrown) {
            System.out.println(thrown.getMessage());
        }
    }
}
