//! flags: --max-heap 4m
//! skip: baseline eager deopt checked: filling the heap takes long, and the other modes cover its code
//! skip: interp-gc jit-gc: it fills the heap with small objects
/** The handler of the first error has room to work in. Errors after that bring no more, however many there are. */
public class FullHeap {
    static Object[] chain;

    /** Returns how many objects fitted. */
    static int fill() {
        int count = 0;
        try {
            while (true) {
                chain = new Object[] {chain};
                count++;
            }
        } catch (OutOfMemoryError full) {
            return count;
        }
    }

    public static void main(String[] args) {
        fill();
        System.out.println("handled with " + args.length + " arguments"); //> handled with 0 arguments
        fill();
        fill();
        int late = 0;
        for (int round = 0; round < 40; round++) {
            late += fill();
        }
        chain = null;
        System.out.println(late); //> 0
        System.out.println(new byte[1 << 20].length); //> 1048576
    }
}
