//! args: halt
//! exit: 3
/** Prints enough to be buffered, and then ends in the way that its argument names. tests/streams.rs runs the others. */
public class Endings {
    public static void main(String[] args) throws Exception {
        for (int i = 0; i < 60; i++) {
            (i % 7 == 0 ? System.err : System.out).println(i);
        }
        System.out.print("end");
        switch (args[0]) {
            case "halt" -> Runtime.getRuntime().halt(3);
            case "read" -> System.in.read();
            case "flood" -> {
                while (true) {
                    System.out.println("more");
                }
            }
            default -> {
                while (true) {
                    Thread.onSpinWait();
                }
            }
        }
    }
}
