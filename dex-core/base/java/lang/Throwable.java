package java.lang;

import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/** The root of everything that can be thrown. */
public class Throwable implements Serializable {
    private static final long serialVersionUID = -3042686055658047285L;

    private String detailMessage;

    /** The VM makes the exception of a failed instruction with no constructor, and puts here what its message needs. */
    private transient int[] fault;

    /** The throwable itself until a cause is given. The VM sets this directly. */
    Throwable cause = this;

    /** Null until it is decoded from {@link #captured}, or set. */
    private StackTraceElement[] stackTrace;

    /** Only declares the serial form; {@link #suppressed} holds the contents. */
    private List<Throwable> suppressedExceptions;

    /** The stack in the VM's own form, which is cheap to take. */
    private transient Object captured;

    /** Null while there are none. */
    private transient Throwable[] suppressed;

    private transient int suppressedCount;
    private transient boolean refusesSuppressed;
    private transient boolean refusesStackTrace;

    public Throwable() {
        fillInStackTrace();
    }

    public Throwable(String message) {
        fillInStackTrace();
        detailMessage = message;
    }

    public Throwable(String message, Throwable cause) {
        this(message, cause, true, true);
    }

    public Throwable(Throwable cause) {
        this(cause == null ? null : cause.toString(), cause, true, true);
    }

    protected Throwable(String message, Throwable cause, boolean suppresses, boolean hasStackTrace) {
        if (hasStackTrace) {
            fillInStackTrace();
        }
        detailMessage = message;
        this.cause = cause;
        refusesSuppressed = !suppresses;
        refusesStackTrace = !hasStackTrace;
    }

    public String getMessage() {
        return ownMessage();
    }

    private String ownMessage() {
        if (detailMessage == null && fault != null) {
            detailMessage = describeFault(fault);
        }
        return detailMessage;
    }

    public String getLocalizedMessage() {
        return getMessage();
    }

    public synchronized Throwable getCause() {
        return cause == this ? null : cause;
    }

    public synchronized Throwable initCause(Throwable cause) {
        if (this.cause != this) {
            throw new IllegalStateException("Can't overwrite cause with " + (cause == null ? "a null" : cause), this);
        }
        if (cause == this) {
            throw new IllegalArgumentException("Self-causation not permitted", this);
        }
        this.cause = cause;
        return this;
    }

    /** For the JDK's deserialization of throwables that once kept their own cause. */
    final void setCause(Throwable cause) {
        this.cause = cause;
    }

    @Override
    public String toString() {
        String message = getLocalizedMessage();
        return message == null ? getClass().getName() : getClass().getName() + ": " + message;
    }

    public void printStackTrace() {
        printStackTrace(System.err);
    }

    public void printStackTrace(PrintStream stream) {
        synchronized (stream) {
            for (String line : TraceReport.lines(this)) {
                stream.println((Object) line);
            }
        }
    }

    public void printStackTrace(PrintWriter writer) {
        synchronized (writer) {
            for (String line : TraceReport.lines(this)) {
                writer.println((Object) line);
            }
        }
    }

    public Throwable fillInStackTrace() {
        if (!refusesStackTrace) {
            captured = captureStack();
            stackTrace = null;
        }
        return this;
    }

    public StackTraceElement[] getStackTrace() {
        return frames().clone();
    }

    /** The stack trace itself, which the caller must not change. */
    final synchronized StackTraceElement[] frames() {
        if (stackTrace == null) {
            stackTrace = captured == null ? new StackTraceElement[0] : decodeStack(captured);
        }
        return stackTrace;
    }

    public void setStackTrace(StackTraceElement[] frames) {
        StackTraceElement[] copy = frames.clone();
        for (int i = 0; i < copy.length; i++) {
            if (copy[i] == null) {
                throw new NullPointerException("stackTrace[" + i + "]");
            }
        }
        synchronized (this) {
            if (!refusesStackTrace) {
                stackTrace = copy;
            }
        }
    }

    public final synchronized void addSuppressed(Throwable other) {
        if (other == this) {
            throw new IllegalArgumentException("Self-suppression not permitted", other);
        }
        Checks.notNull(other, "Cannot suppress a null exception.");
        if (refusesSuppressed) {
            return;
        }
        if (suppressed == null || suppressedCount == suppressed.length) {
            suppressed = copySuppressed(suppressedCount * 2 + 1);
        }
        suppressed[suppressedCount++] = other;
    }

    public final synchronized Throwable[] getSuppressed() {
        return copySuppressed(suppressedCount);
    }

    private Throwable[] copySuppressed(int length) {
        Throwable[] copy = new Throwable[length];
        if (suppressed != null) {
            System.arraycopy(suppressed, 0, copy, 0, suppressedCount);
        }
        return copy;
    }

    private synchronized void writeObject(ObjectOutputStream out) throws IOException {
        List<Throwable> list = suppressedCount == 0
                ? Collections.emptyList()
                : new ArrayList<>(Arrays.asList(getSuppressed()));
        ObjectOutputStream.PutField fields = out.putFields();
        fields.put("detailMessage", ownMessage());
        fields.put("cause", cause);
        fields.put("stackTrace", refusesStackTrace ? new StackTraceElement[] {refusalMark()} : frames());
        fields.put("suppressedExceptions", refusesSuppressed ? null : list);
        out.writeFields();
    }

    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
        in.defaultReadObject();
        refusesSuppressed = suppressedExceptions == null;
        if (!refusesSuppressed) {
            for (Throwable other : suppressedExceptions) {
                addSuppressed(other);
            }
            suppressedExceptions = null;
        }
        StackTraceElement[] frames = stackTrace;
        stackTrace = null;
        refusesStackTrace = frames != null && frames.length == 1 && refusalMark().equals(frames[0]);
        if (frames != null) {
            setStackTrace(frames);
        }
    }

    /** The one frame that stands, in the serial form, for a stack trace that cannot be written. */
    private static StackTraceElement refusalMark() {
        return new StackTraceElement("", "", null, Integer.MIN_VALUE);
    }

    private static native String describeFault(int[] fault);

    private static native Object captureStack();

    static native StackTraceElement[] decodeStack(Object captured);
}
