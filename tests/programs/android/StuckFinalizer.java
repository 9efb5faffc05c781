//! needs: jdk
//! flags: -Ddalvik.vm.finalizer-timeout-ms=200
//! exit: 2
//! stderr: StuckFinalizer.finalize() timed out after 200 ms
public class StuckFinalizer {
    public static void main(String[] args) throws Exception {
        System.out.println("waiting"); //> waiting
        while (true) {
            new StuckFinalizer();
            System.gc();
            Thread.sleep(50);
        }
    }

    @Override
    @SuppressWarnings("deprecation")
    protected void finalize() throws Exception {
        Thread.sleep(Long.MAX_VALUE);
    }
}
