/** An exit abandons a class initialiser. None of the threads that were waiting for the class may start it again. */
public class ExitWhileInitialising {
    static volatile boolean hasBegun;

    static class Endless {
        static {
            System.out.println("initialising");
            hasBegun = true;
            try {
                Thread.sleep(Long.MAX_VALUE);
            } catch (InterruptedException unexpected) {
                System.out.println(unexpected);
            }
        }

        static void touch() {}
    }

    public static void main(String[] args) throws Exception {
        for (int i = 0; i < 100; i++) {
            new Thread(Endless::touch).start();
            while (!hasBegun) {
                Thread.yield();
            }
        }
        Thread.sleep(100);
        System.exit(0);
    }
}
