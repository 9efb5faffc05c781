package java.lang;

/** Ends a thread without a report. */
public class ThreadDeath extends Error {
    private static final long serialVersionUID = -4417128565033088268L;

    public ThreadDeath() {}
}
