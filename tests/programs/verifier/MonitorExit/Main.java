//! compiled: ->length(

/** ART's verifier follows no exception edge from monitor-exit. */
public class Main {
    public static void main(String[] args) {
        Object lock = new Object();
        String lengths = "";
        for (int i = 0; i < 120; i++) {
            lengths = Locked.length(lock, "four") + ", " + Locked.length(lock, null);
        }
        System.out.println(lengths); //> 4, no text
        System.out.println(Locked.unbalanced(lock, null)); //> no text
        try {
            Locked.unbalanced(lock, "four");
        } catch (IllegalMonitorStateException expected) {
            System.out.println("past the handler"); //> past the handler
        }
    }
}

class Locked {
    static native String length(Object lock, String text);

    static native String unbalanced(Object lock, String text);
}
