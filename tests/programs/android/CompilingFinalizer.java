//! needs: jdk
//! flags: -Ddalvik.vm.finalizer-timeout-ms=100
/** A finalizer that is quick to run and slow to compile. Only its own time counts against the limit. */
public class CompilingFinalizer {
    static int[] data;
    static volatile boolean isDone;

    // Each level is small enough to be inlined, so the compiler sees hundreds of copies of the innermost.
    static void level0(int[] a) { a[a[a[0]]] = a[a[a[1]]]; }
    static void level1(int[] a) { level0(a); level0(a); level0(a); level0(a); level0(a); level0(a); }
    static void level2(int[] a) { level1(a); level1(a); level1(a); level1(a); level1(a); level1(a); }
    static void level3(int[] a) { level2(a); level2(a); level2(a); level2(a); level2(a); level2(a); }

    static void stage0() { if (data != null) level3(data); stage1(); }
    static void stage1() { if (data != null) level3(data); stage2(); }
    static void stage2() { if (data != null) level3(data); stage3(); }
    static void stage3() { if (data != null) level3(data); stage4(); }
    static void stage4() { if (data != null) level3(data); stage5(); }
    static void stage5() { if (data != null) level3(data); stage6(); }
    static void stage6() { if (data != null) level3(data); stage7(); }
    static void stage7() { if (data != null) level3(data); stage8(); }
    static void stage8() { if (data != null) level3(data); stage9(); }
    static void stage9() { if (data != null) level3(data); stage10(); }
    static void stage10() { if (data != null) level3(data); stage11(); }
    static void stage11() { if (data != null) level3(data); isDone = true; }

    @Override
    @SuppressWarnings("deprecation")
    protected void finalize() {
        stage0();
    }

    public static void main(String[] args) {
        // Only what has been linked can be inlined.
        level3(new int[2]);
        new CompilingFinalizer();
        while (!isDone) {
            System.gc();
            System.runFinalization();
        }
        System.out.println("finalized"); //> finalized
    }
}
