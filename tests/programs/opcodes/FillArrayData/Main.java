/** What fill-array-data writes, and what it throws. */
public class Main {
    public static void main(String[] args) {
        boolean[] booleans = new boolean[3];
        Fill.fill(booleans);
        System.out.println(booleans[0] + " " + booleans[1] + " " + booleans[2]); //> true false true
        byte[] bytes = {7, 7, 7, 7};
        Fill.fill(bytes);
        System.out.println(bytes[0] + " " + bytes[1] + " " + bytes[2] + " " + bytes[3]); //> 1 -2 3 7
        char[] chars = {'.', '.', '!'};
        Fill.fill(chars);
        System.out.println(chars); //> hi!
        short[] shorts = new short[2];
        Fill.fill(shorts);
        System.out.println(shorts[0] + " " + shorts[1]); //> -1 256
        int[] ints = {7, 7, 7, 7};
        Fill.fill(ints);
        Fill.behind(ints);
        Fill.nothing(ints);
        System.out.println(ints[0] + " " + ints[1] + " " + ints[2] + " " + ints[3]); //> 9 2 -3 7
        float[] floats = new float[2];
        Fill.fill(floats);
        System.out.println(floats[0] + " " + floats[1]); //> 1.5 -0.0
        long[] longs = new long[2];
        Fill.fill(longs);
        System.out.println(longs[0] + " " + longs[1]); //> 4294967298 -1
        double[] doubles = new double[2];
        Fill.fill(doubles);
        System.out.println(doubles[0] + " " + doubles[1]); //> 0.1 -2.0

        int[] small = {7, 7};
        attempt(() -> Fill.fill(small));
        //> java.lang.ArrayIndexOutOfBoundsException: failed FILL_ARRAY_DATA; length=2, index=3
        System.out.println(small[0] + " " + small[1]); //> 7 7
        attempt(() -> Fill.fill((long[]) null));
        //> java.lang.NullPointerException: null array in FILL_ARRAY_DATA
        attempt(() -> Fill.nothing(null));
        //> java.lang.NullPointerException: null array in FILL_ARRAY_DATA
        attempt(() -> Fill.nothing(new int[0]));
        //> no exception
    }

    static void attempt(Runnable action) {
        try {
            action.run();
            System.out.println("no exception");
        } catch (RuntimeException | LinkageError error) {
            System.out.println(error);
        }
    }
}

/** Replaced by the smali class. */
class Fill {
    static native void fill(boolean[] array);
    static native void fill(byte[] array);
    static native void fill(char[] array);
    static native void fill(short[] array);
    static native void fill(int[] array);
    static native void fill(float[] array);
    static native void fill(long[] array);
    static native void fill(double[] array);
    static native void nothing(int[] array);
    static native void behind(int[] array);
}
