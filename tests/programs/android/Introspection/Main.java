//! remove: android.system.Os android.system.OsConstants
//! remove: dalvik.system.VMDebug dalvik.system.VMStack dalvik.system.AnnotatedStackTraceElement
//! stderr: at Main.signals(
import android.system.Os;
import android.system.OsConstants;
import dalvik.system.AnnotatedStackTraceElement;
import dalvik.system.VMDebug;
import dalvik.system.VMStack;

/** How a program looks at the VM that runs it. The sources beside this one only declare classes for javac. */
public class Main {
    static class Middle {
        static void pass() {
            Inner.look();
        }
    }

    static class Inner {
        static void look() {
            System.out.println(VMStack.getStackClass2() + " " + (VMStack.getCallingClassLoader() == Middle.class.getClassLoader()));
        }
    }

    static void refused(Runnable action) {
        try {
            action.run();
        } catch (SecurityException | UnsupportedOperationException refusal) {
            System.out.println(refusal.getMessage());
        }
    }

    static void stacks() {
        Middle.pass(); //> class Main true
        System.out.println(VMStack.getStackClass2()); //> null
        StackTraceElement[] own = VMStack.getThreadStackTrace(Thread.currentThread());
        System.out.println(own[0].getMethodName() + " " + own[1].getMethodName()); //> getThreadStackTrace stacks
        System.out.println(VMStack.getThreadStackTrace(new Thread()).length); //> 0
        AnnotatedStackTraceElement[] frames = VMStack.getAnnotatedThreadStackTrace(Thread.currentThread());
        System.out.println(frames[1].getStackTraceElement().getMethodName()); //> stacks
        refused(frames[1]::getHeldLocks); //> AnnotatedStackTraceElement.getHeldLocks is not supported
    }

    static void figures() throws Exception {
        int classes = VMDebug.getLoadedClassCount();
        long time = VMDebug.threadCpuTimeNanos();
        long collections = Long.parseLong(VMDebug.getRuntimeStat("art.gc.gc-count"));
        Class.forName("Main$Late");
        System.gc();
        System.out.println(VMDebug.getLoadedClassCount() > classes && VMDebug.threadCpuTimeNanos() > time); //> true
        System.out.println(Long.parseLong(VMDebug.getRuntimeStat("art.gc.gc-count")) > collections); //> true
        System.out.println(VMDebug.getRuntimeStat("other") + " " + VMDebug.isDebuggerConnected()); //> null false
        refused(() -> VMDebug.startMethodTracing("trace", 0, 0, false, 0)); //> VMDebug.startMethodTracing is not supported
        VMDebug.stopMethodTracing();
        System.out.println(VMDebug.getMethodTracingMode()); //> 0
    }

    static class Late {}

    static void signals() {
        Os.kill(Os.getpid(), 0);
        Os.kill(Os.getpid(), OsConstants.SIGQUIT);
        refused(() -> Os.kill(Os.getpid(), OsConstants.SIGHUP)); //> Sending signal 1 is not supported
        refused(() -> Os.kill(Integer.MAX_VALUE, 0)); //> Access to other processes is not supported
    }

    public static void main(String[] args) throws Exception {
        stacks();
        figures();
        signals();
    }
}
