//! flags: --max-heap 8m
/** What filled-new-array makes, and what it throws. Its count is unsigned, so it is never negative. */
public class Main {
    static class Lazy {
        static {
            System.out.println("making an array must not initialise its element class");
        }
    }

    public static void main(String[] args) {
        print(Make.none()); //> 0:
        print(Make.five(1, 2, 3, 4, 5)); //> 5: 5 1 4 2 3
        print(Make.range(1, 2, 3, 4, 5, -6)); //> 6: 1 2 3 4 5 -6
        System.out.println(Make.none() == Make.none()); //> false
        float[] floats = Make.floats(0.5f);
        System.out.println(floats[0] + " " + floats[1]); //> 0.5 2.0
        boolean[] booleans = Make.booleans(0, 1);
        System.out.println(booleans[0] + " " + booleans[1]); //> false true
        byte[] bytes = Make.bytes(0x1ff, 2);
        System.out.println(bytes[0] + " " + bytes[1]); //> -1 2
        System.out.println(Make.chars('o', 'k')); //> ok
        short[] shorts = Make.shorts(0x1ffff, 2);
        System.out.println(shorts[0] + " " + shorts[1]); //> -1 2
        Object[] strings = Make.strings(new String("a"), new String("b"));
        System.out.println(strings.getClass().getName() + strings[0] + strings[1] + strings[2]);
        //> [Ljava.lang.String;bnulla
        int[] row = new int[1];
        Object[] rows = Make.rows(row);
        System.out.println(rows.getClass().getName() + " " + (rows[0] == row && rows[1] == row)); //> [[I true
        System.out.println(Make.ignored(8)); //> 8
        System.out.println(Make.lazy().getClass().getName()); //> [LMain$Lazy;
        try {
            Make.missing();
        } catch (NoClassDefFoundError error) {
            System.out.println(error.getMessage()); //> Failed resolution of: [LMissing;
        }
        Object[] chain = null;
        try {
            while (true) {
                chain = new Object[] {chain, new long[1 << 14]};
            }
        } catch (OutOfMemoryError error) {
            chain = null;
            System.out.println("out of memory"); //> out of memory
        }
    }

    static void print(int[] array) {
        System.out.print(array.length + ":");
        for (int element : array) {
            System.out.print(" " + element);
        }
        System.out.println();
    }
}

/** Replaced by the smali class. */
class Make {
    static native int[] none();
    static native int[] five(int a, int b, int c, int d, int e);
    static native int[] range(int a, int b, int c, int d, int e, int f);
    static native float[] floats(float a);
    static native boolean[] booleans(int a, int b);
    static native byte[] bytes(int a, int b);
    static native char[] chars(int a, int b);
    static native short[] shorts(int a, int b);
    static native Object[] strings(String a, String b);
    static native Object[] rows(int[] row);
    static native int ignored(int a);
    static native Object[] lazy();
    static native Object[] missing();
}
