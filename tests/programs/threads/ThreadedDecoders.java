/** Decoders that only a whole VM can run. `tests/cli/sites.rs` finds their calls. */
public class ThreadedDecoders {
    static final ThreadLocal<StringBuilder> BUFFER = new ThreadLocal<>();

    static String withLocal(String text) {
        if (BUFFER.get() == null) BUFFER.set(new StringBuilder());
        StringBuilder buffer = BUFFER.get();
        buffer.setLength(0);
        for (char letter : text.toCharArray()) buffer.append((char) (letter + 1));
        return buffer.toString();
    }

    static String onThread(String text) throws InterruptedException {
        String[] result = new String[1];
        Thread worker = new Thread(() -> result[0] = withLocal(text));
        worker.start();
        worker.join();
        return result[0];
    }

    static String greeting() { return withLocal("hello"); }

    static String name() throws InterruptedException { return onThread("world"); }

    public static void main(String[] args) throws InterruptedException {
        System.out.println(greeting() + " " + name());
    }
}
