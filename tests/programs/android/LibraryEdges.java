/** Edges of java.lang that Android's library settles differently from OpenJDK 17's. */
public class LibraryEdges {
    public static void main(String[] args) {
        float single = Float.intBitsToFloat(0xffc00001 + args.length);
        System.out.println(Integer.toHexString(Float.floatToRawIntBits(Math.abs(single)))); //> 7fc00001
        double wide = Double.longBitsToDouble(0xfff8000000000001L + args.length);
        System.out.println(Long.toHexString(Double.doubleToRawLongBits(Math.abs(wide)))); //> 7ff8000000000001
        try {
            "abc".getChars(0, 3, new char[2], 0);
        } catch (IndexOutOfBoundsException e) {
            System.out.println(e.getClass().getName()); //> java.lang.ArrayIndexOutOfBoundsException
        }
    }
}
