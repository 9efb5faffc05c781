/** The program outlives main, not its daemons; then the hooks run. */
public class EndOfProgram {
    static volatile long spins;

    public static void main(String[] args) {
        Thread main = Thread.currentThread();
        Runtime runtime = Runtime.getRuntime();
        Thread removed = new Thread(() -> System.out.println("never"));
        runtime.addShutdownHook(removed);
        runtime.addShutdownHook(new Thread(() -> {
            try {
                runtime.addShutdownHook(removed);
            } catch (IllegalStateException e) {
                System.out.println("hook: " + e.getMessage());
            }
        }));
        System.out.println(runtime.removeShutdownHook(removed) + " " + runtime.removeShutdownHook(removed));

        Thread daemon = new Thread(() -> {
            try {
                while (true) {
                    spins++;
                }
            } finally {
                System.out.println("never");
            }
        });
        daemon.setDaemon(true);
        daemon.start();
        new Thread(() -> {
            try {
                main.join();
            } catch (InterruptedException e) {
                throw new AssertionError(e);
            }
            System.out.println("after main: " + main.getState());
        }).start();
    }
}
