//! stderr: Exception in thread "plain" java.lang.Error: plain
/** Who hears of an uncaught exception; groups; and thread-local variables. */
public class HandlersAndLocals {
    static void fail(ThreadGroup group, String name, Thread.UncaughtExceptionHandler handler) throws InterruptedException {
        Thread thread = new Thread(group, () -> {
            throw new Error(name);
        }, name);
        thread.setUncaughtExceptionHandler(handler);
        thread.start();
        thread.join();
    }

    public static void main(String[] args) throws Exception {
        ThreadGroup group = new ThreadGroup("outer") {
            @Override
            public void uncaughtException(Thread thread, Throwable thrown) {
                System.out.println("group: " + thrown + " " + activeCount() + " " + activeGroupCount());
            }
        };
        ThreadGroup inner = new ThreadGroup(group, "inner");
        fail(null, "plain", null);
        Thread.setDefaultUncaughtExceptionHandler((thread, thrown) -> System.out.println("default: " + thread.getName()));
        fail(null, "second", null);
        fail(inner, "third", null);
        fail(inner, "fourth", (thread, thrown) -> System.out.println("own: " + thread.getThreadGroup()));

        ThreadLocal<String> plain = ThreadLocal.withInitial(() -> "initial");
        ThreadLocal<String> inherited = new InheritableThreadLocal<>() {
            @Override
            protected String childValue(String parent) {
                return parent + "'s child";
            }
        };
        plain.set("main");
        inherited.set("main");
        Thread child = new Thread(() -> System.out.println(plain.get() + ", " + inherited.get()));
        inherited.set("later");
        child.start();
        child.join();
        for (int i = 0; i < 200; i++) {
            new ThreadLocal<Integer>().set(i);
        }
        System.out.println(plain.get() + ", " + inherited.get());
        plain.remove();
        System.out.println(plain.get());
    }
}
