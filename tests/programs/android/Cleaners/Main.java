//! needs: jdk
//! javac: --limit-modules java.base
//! remove: sun.misc.Cleaner android.system.SystemCleaner
import android.system.SystemCleaner;
import sun.misc.Cleaner;

/** Android's two cleaners. The sources beside this one only declare them for javac. */
public class Main {
    static Runnable say(String text) {
        return () -> System.out.println(text + " on " + Thread.currentThread().getName());
    }

    static void collect() {
        System.gc();
        System.runFinalization();
    }

    public static void main(String[] args) {
        System.out.println(Cleaner.create(args, null)); //> null
        Cleaner early = Cleaner.create(args, say("by hand"));
        collect();
        early.clean(); //> by hand on main
        early.clean();
        java.lang.ref.Reference.reachabilityFence(args);

        Cleaner.create(new Object(), say("old"));
        collect(); //> old on FinalizerDaemon

        System.out.println(SystemCleaner.cleaner() == SystemCleaner.cleaner()); //> true
        SystemCleaner.cleaner().register(new Object(), say("shared"));
        collect(); //> shared on FinalizerDaemon

        Thread.setDefaultUncaughtExceptionHandler((thread, thrown) -> System.out.println(thrown));
        SystemCleaner.cleaner().register(new Object(), () -> {
            throw new IllegalStateException("leak");
        });
        collect(); //> java.lang.IllegalStateException: leak
    }
}
