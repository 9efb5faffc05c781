package java.lang;

/** A thread-local variable whose value a new thread takes from the thread that creates it. */
public class InheritableThreadLocal<T> extends ThreadLocal<T> {
    public InheritableThreadLocal() {}

    @Override
    protected T childValue(T parentValue) {
        return parentValue;
    }

    @Override
    ThreadLocalMap mapOf(Thread thread) {
        if (thread.inheritableThreadLocals == null) {
            thread.inheritableThreadLocals = new ThreadLocalMap();
        }
        return thread.inheritableThreadLocals;
    }
}
