/** What aput stores, and what it throws. */
public class Main {
    public static void main(String[] args) {
        int[] ints = new int[3];
        Put.put(ints, 1, -7);
        System.out.println(ints[0] + " " + ints[1] + " " + ints[2]); //> 0 -7 0
        float[] floats = new float[2];
        Put.put(floats, 1, -1.5f);
        Put.constant(floats);
        System.out.println(floats[0] + " " + floats[1]); //> 3.0 -1.5
        long[] longs = new long[3];
        Put.put(longs, 1, 0x1122334455667788L);
        System.out.println(longs[0] + " " + Long.toHexString(longs[1]) + " " + longs[2]); //> 0 1122334455667788 0
        double[] doubles = new double[2];
        Put.put(doubles, 1, 0.1);
        System.out.println(doubles[0] + " " + doubles[1]); //> 0.0 0.1
        boolean[] booleans = new boolean[3];
        Put.put(booleans, 1, 1);
        System.out.println(booleans[0] + " " + booleans[1] + " " + booleans[2]); //> false true false

        // The narrow variants drop the high bits, and leave the neighbours alone.
        byte[] bytes = new byte[3];
        Put.put(bytes, 1, 0x12345680);
        System.out.println(bytes[0] + " " + bytes[1] + " " + bytes[2]); //> 0 -128 0
        char[] chars = new char[3];
        Put.put(chars, 1, 0x1234ffff);
        System.out.println((int) chars[0] + " " + (int) chars[1] + " " + (int) chars[2]); //> 0 65535 0
        short[] shorts = new short[3];
        Put.put(shorts, 1, 0x1234ffff);
        System.out.println(shorts[0] + " " + shorts[1] + " " + shorts[2]); //> 0 -1 0

        String[] strings = {"a", "b"};
        Put.put(strings, 0, "c");
        Put.put(strings, 1, null);
        System.out.println(strings[0] + " " + strings[1]); //> c null

        attempt(() -> Put.put((int[]) null, -1, 0));
        //> java.lang.NullPointerException: Attempt to write to null array
        attempt(() -> Put.put((long[]) null, 0, 0));
        //> java.lang.NullPointerException: Attempt to write to null array
        attempt(() -> Put.put((Object[]) null, 0, ints));
        //> java.lang.NullPointerException: Attempt to write to null array
        attempt(() -> Put.put(bytes, -1, 0));
        //> java.lang.ArrayIndexOutOfBoundsException: length=3; index=-1
        attempt(() -> Put.put(doubles, 2, 0));
        //> java.lang.ArrayIndexOutOfBoundsException: length=2; index=2
        attempt(() -> Put.put(ints, Integer.MIN_VALUE, 0));
        //> java.lang.ArrayIndexOutOfBoundsException: length=3; index=-2147483648
        attempt(() -> Put.put(strings, 2, ints));
        //> java.lang.ArrayIndexOutOfBoundsException: length=2; index=2
        attempt(() -> Put.put(strings, 0, ints));
        //> java.lang.ArrayStoreException: int[] cannot be stored in an array of type java.lang.String[]
        attempt(() -> Put.put(new Runnable[1], 0, "d"));
        //> java.lang.ArrayStoreException: java.lang.String cannot be stored in an array of type java.lang.Runnable[]
        System.out.println(strings[0]); //> c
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
class Put {
    static native void put(int[] array, int index, int value);
    static native void put(float[] array, int index, float value);
    static native void put(long[] array, int index, long value);
    static native void put(double[] array, int index, double value);
    static native void put(boolean[] array, int index, int value);
    static native void put(byte[] array, int index, int value);
    static native void put(char[] array, int index, int value);
    static native void put(short[] array, int index, int value);
    static native void put(Object[] array, int index, Object value);
    static native void constant(float[] array);
}
