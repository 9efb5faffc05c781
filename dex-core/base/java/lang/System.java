package java.lang;

import java.io.Console;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.io.StandardStreams;
import java.lang.ref.ReferenceDaemon;
import java.nio.channels.Channel;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import java.util.ResourceBundle;
import jdk.internal.logger.LazyLoggers;
import jdk.internal.logger.LocalizedLoggerWrapper;

/** The standard streams, clocks, properties and environment. */
public final class System {
    // Not final, so that the JIT does not take them for constants.
    public static InputStream in = StandardStreams.input();
    public static PrintStream out = StandardStreams.output(1);
    public static PrintStream err = StandardStreams.output(2);

    private System() {}

    public static void setIn(InputStream stream) {
        in = stream;
    }

    public static void setOut(PrintStream stream) {
        out = stream;
    }

    public static void setErr(PrintStream stream) {
        err = stream;
    }

    public static Console console() {
        return null;
    }

    public static Channel inheritedChannel() throws IOException {
        return null;
    }

    @SuppressWarnings("removal")
    public static SecurityManager getSecurityManager() {
        return null;
    }

    @SuppressWarnings("removal")
    public static void setSecurityManager(SecurityManager manager) {
        if (manager != null) {
            throw new SecurityException("Security managers are not supported");
        }
    }

    public static native long currentTimeMillis();

    public static native long nanoTime();

    public static native void arraycopy(Object source, int from, Object target, int to, int length);

    public static native int identityHashCode(Object object);

    public static Properties getProperties() {
        return SystemProperties.table();
    }

    public static void setProperties(Properties properties) {
        SystemProperties.replace(properties);
    }

    public static String lineSeparator() {
        return "\n";
    }

    public static String getProperty(String key) {
        return SystemProperties.get(checkKey(key));
    }

    public static String getProperty(String key, String otherwise) {
        String value = getProperty(key);
        return value == null ? otherwise : value;
    }

    public static String setProperty(String key, String value) {
        return SystemProperties.setUnlessFixed(checkKey(key), Checks.notNull(value));
    }

    public static String clearProperty(String key) {
        return SystemProperties.setUnlessFixed(checkKey(key), null);
    }

    private static String checkKey(String key) {
        if (Checks.notNull(key, "key can't be null").isEmpty()) {
            throw new IllegalArgumentException("key can't be empty");
        }
        return key;
    }

    public static String getenv(String name) {
        Checks.notNull(name, "name == null");
        String[] pairs = environment();
        for (int i = 0; i < pairs.length; i += 2) {
            if (pairs[i].equals(name)) {
                return pairs[i + 1];
            }
        }
        return null;
    }

    public static Map<String, String> getenv() {
        String[] pairs = environment();
        Map<String, String> variables = new HashMap<>();
        for (int i = 0; i < pairs.length; i += 2) {
            variables.put(pairs[i], pairs[i + 1]);
        }
        return Collections.unmodifiableMap(variables);
    }

    /** Names and values in turn, of the variables that the program may see. */
    private static native String[] environment();

    public static Logger getLogger(String name) {
        return LazyLoggers.getLogger(Checks.notNull(name), System.class.getModule());
    }

    public static Logger getLogger(String name, ResourceBundle bundle) {
        return new LocalizedLoggerWrapper<>(getLogger(name), Checks.notNull(bundle));
    }

    public static void exit(int status) {
        Runtime.getRuntime().exit(status);
    }

    public static void gc() {
        Runtime.getRuntime().gc();
        ReferenceDaemon.deliverPending();
    }

    public static void runFinalization() {
        Runtime.getRuntime().runFinalization();
    }

    public static void load(String path) {
        Runtime.getRuntime().load(path);
    }

    public static void loadLibrary(String name) {
        // The natives of the JDK's own libraries are built in.
        if (callerClass().getClassLoader() != null) {
            Runtime.getRuntime().loadLibrary(name);
        }
    }

    private static native Class<?> callerClass();

    public static String mapLibraryName(String name) {
        return "lib" + Checks.notNull(name) + ".so";
    }

    @FromJdk
    public interface Logger {}

    @FromJdk
    public abstract static class LoggerFinder {
        private LoggerFinder() {}
    }
}
