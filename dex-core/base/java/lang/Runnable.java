package java.lang;

/** An action with no argument and no result. */
public interface Runnable {
    void run();
}
