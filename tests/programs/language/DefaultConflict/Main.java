/** Interfaces changed under a class that was compiled against their old forms. */
public class Main {
    static void attempt(Runnable action) {
        try {
            action.run();
        } catch (IncompatibleClassChangeError e) {
            // AbstractMethodError is a subclass, and the VMs differ in which of the two they choose.
            System.out.println("incompatible");
        }
    }

    public static void main(String[] args) {
        attempt(() -> new Both().greet());
        attempt(() -> ((Left) new Both()).greet());
        attempt(() -> ((Left) new Reabstracted()).greet());
        attempt(() -> new Resolved().greet());
        attempt(() -> Factory.deserter().greet());
    }
}

interface Left { default void greet() { System.out.println("left"); } }

interface Right {}

interface Lower extends Left {}

class Both implements Left, Right {}

class Reabstracted implements Lower {}

class Resolved implements Left, Right { public void greet() { Left.super.greet(); } }

class Deserter implements Left {}

class Factory { static Left deserter() { return new Deserter(); } }
