//! needs: jdk
//! remove: android.system.SystemCleaner
//! flags: -Ddalvik.vm.finalizer-timeout-ms=200
//! exit: 2
//! stderr: A cleaning action timed out after 200 ms
import android.system.SystemCleaner;
import java.util.concurrent.locks.LockSupport;

public class Main {
    public static void main(String[] args) throws Exception {
        System.out.println("waiting"); //> waiting
        SystemCleaner.cleaner().register(new Object(), () -> {
            while (true) {
                LockSupport.park();
            }
        });
        while (true) {
            System.gc();
            Thread.sleep(50);
        }
    }
}
