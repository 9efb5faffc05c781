//! exit: 7
/** System.exit on another thread runs the hooks, keeps buffered output, and stops a blocked main thread. */
public class ExitFromThread {
    public static void main(String[] args) throws Exception {
        Runtime.getRuntime().addShutdownHook(new Thread(() -> System.out.println("hook")));
        Thread thread = new Thread(() -> {
            for (int i = 0; i < 100; i++) {
                System.out.print('.');
            }
            System.exit(7);
        });
        thread.start();
        try {
            thread.join();
        } finally {
            System.out.println("never");
        }
    }
}
