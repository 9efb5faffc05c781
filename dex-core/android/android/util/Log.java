package android.util;

import java.io.OutputStream;
import java.io.PrintStream;
import java.io.StandardStreams;

/** Android's log. Each line goes to standard error in logcat's tag format: {@code I/tag: message}. */
public final class Log {
    public static final int VERBOSE = 2;
    public static final int DEBUG = 3;
    public static final int INFO = 4;
    public static final int WARN = 5;
    public static final int ERROR = 6;
    public static final int ASSERT = 7;

    /** Not {@code System.err}, which a program may have pointed at the log. */
    private static final PrintStream OUT = StandardStreams.output(2);

    private Log() {}

    public static int v(String tag, String message) {
        return println(VERBOSE, tag, message);
    }

    public static int v(String tag, String message, Throwable thrown) {
        return println(VERBOSE, tag, message + '\n' + getStackTraceString(thrown));
    }

    public static int d(String tag, String message) {
        return println(DEBUG, tag, message);
    }

    public static int d(String tag, String message, Throwable thrown) {
        return println(DEBUG, tag, message + '\n' + getStackTraceString(thrown));
    }

    public static int i(String tag, String message) {
        return println(INFO, tag, message);
    }

    public static int i(String tag, String message, Throwable thrown) {
        return println(INFO, tag, message + '\n' + getStackTraceString(thrown));
    }

    public static int w(String tag, String message) {
        return println(WARN, tag, message);
    }

    public static int w(String tag, String message, Throwable thrown) {
        return println(WARN, tag, message + '\n' + getStackTraceString(thrown));
    }

    public static int w(String tag, Throwable thrown) {
        return println(WARN, tag, getStackTraceString(thrown));
    }

    public static int e(String tag, String message) {
        return println(ERROR, tag, message);
    }

    public static int e(String tag, String message, Throwable thrown) {
        return println(ERROR, tag, message + '\n' + getStackTraceString(thrown));
    }

    public static int wtf(String tag, String message) {
        return println(ASSERT, tag, message);
    }

    public static int wtf(String tag, String message, Throwable thrown) {
        return println(ASSERT, tag, message + '\n' + getStackTraceString(thrown));
    }

    public static int wtf(String tag, Throwable thrown) {
        return println(ASSERT, tag, getStackTraceString(thrown));
    }

    /** As on a device that has no setting for the tag. */
    public static boolean isLoggable(String tag, int level) {
        return level >= INFO;
    }

    public static String getStackTraceString(Throwable thrown) {
        if (thrown == null) {
            return "";
        }
        Text text = new Text();
        thrown.printStackTrace(new PrintStream(text));
        return new String(text.bytes, 0, text.size);
    }

    /** Returns how much was written, which is positive. */
    public static int println(int priority, String tag, String message) {
        if (message == null) {
            throw new NullPointerException("println needs a message");
        }
        String heading = (priority < VERBOSE || priority > ASSERT ? '?' : "VDIWEF".charAt(priority - VERBOSE))
                + "/" + (tag == null ? "" : tag) + ": ";
        String lines = message.endsWith("\n") ? message.substring(0, message.length() - 1) : message;
        String text = heading + lines.replace("\n", "\n" + heading);
        OUT.println(text);
        return text.length();
    }

    /** Collects a stack trace without the JDK's writers. */
    private static final class Text extends OutputStream {
        byte[] bytes = new byte[1024];
        int size;

        @Override
        public void write(int b) {
            if (size == bytes.length) {
                byte[] larger = new byte[2 * size];
                System.arraycopy(bytes, 0, larger, 0, size);
                bytes = larger;
            }
            bytes[size++] = (byte) b;
        }
    }
}
