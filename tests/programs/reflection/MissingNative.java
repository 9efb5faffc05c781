/** A native method with no implementation names itself. */
public class MissingNative {
    static native long absent(int[] values);

    public static void main(String[] args) {
        try {
            absent(null);
        } catch (UnsatisfiedLinkError missing) {
            System.out.println(missing.getMessage()); //> No implementation found for long MissingNative.absent(int[])
        }
    }
}
