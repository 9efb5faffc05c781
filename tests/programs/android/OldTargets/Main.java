//! needs: jdk
//! d8: --intermediate
//! remove: dalvik.system.VMRuntime
import dalvik.system.VMRuntime;

/** What depends on the target SDK level. The source beside this one only declares a class for javac. */
@Main.InFileOnly
public class Main {
    @interface InFileOnly {}

    @InFileOnly
    static int field;

    static boolean finds(String name) {
        try {
            return Class.forName(name) != null;
        } catch (ClassNotFoundException hidden) {
            return false;
        }
    }

    static void show(int level) throws Exception {
        VMRuntime.getRuntime().setTargetSdkVersion(level);
        System.out.println(VMRuntime.getRuntime().getTargetSdkVersion() + ": " + Main.class.getAnnotations().length + " "
                + Main.class.getDeclaredField("field").getAnnotations().length + " " + finds("java.lang.ClassValue"));
    }

    public static void main(String[] args) throws Exception {
        show(VMRuntime.getRuntime().getTargetSdkVersion()); //> 10000: 0 0 true
        show(23); //> 23: 1 1 false
        show(24); //> 24: 0 0 false
        show(33); //> 33: 0 0 false
        show(34); //> 34: 0 0 true
        show(0); //> 0: 0 0 true
    }
}
