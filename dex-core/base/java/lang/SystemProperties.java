package java.lang;

import java.util.Properties;

/** The system properties: a plain list until a program asks for the {@link Properties} object, which needs the JDK. */
final class SystemProperties {
    /** Keys and values in turn, as the VM started with them. A later pair overrides an earlier one. */
    private static final String[] INITIAL = initialPairs();

    /** Like {@link #INITIAL}, with the program's changes. A removed key has a null value. */
    private static String[] pairs = INITIAL.clone();

    /** Once set, this alone holds the properties. */
    private static volatile Properties table;

    private SystemProperties() {}

    static String initial(String key) {
        int at = find(INITIAL, key);
        return at < 0 ? null : INITIAL[at + 1];
    }

    static String get(String key) {
        if (table == null) {
            synchronized (INITIAL) {
                if (table == null) {
                    int at = find(pairs, key);
                    return at < 0 ? null : pairs[at + 1];
                }
            }
        }
        return table.getProperty(key);
    }

    /** Android ignores a change to what describes the platform. */
    static String setUnlessFixed(String key, String value) {
        boolean isFixed = switch (key) {
            case "file.encoding", "file.separator", "line.separator", "path.separator", "java.home", "java.version", "user.name" -> true;
            default -> key.startsWith("java.vendor") || key.startsWith("java.vm.") || key.startsWith("os.");
        };
        return isFixed && initial(key) != null ? null : set(key, value);
    }

    /** Sets the property, or removes it if the value is null. Returns what it was. */
    private static String set(String key, String value) {
        synchronized (INITIAL) {
            if (table == null) {
                int at = find(pairs, key);
                if (at < 0) {
                    at = pairs.length;
                    String[] longer = new String[at + 2];
                    System.arraycopy(pairs, 0, longer, 0, at);
                    longer[at] = key;
                    pairs = longer;
                }
                String old = pairs[at + 1];
                pairs[at + 1] = value;
                return old;
            }
        }
        return (String) (value == null ? table.remove(key) : table.setProperty(key, value));
    }

    static Properties table() {
        if (table == null) {
            // Made outside the lock, because initialising the JDK's classes may read properties on other threads.
            Properties fresh = new Properties();
            synchronized (INITIAL) {
                if (table == null) {
                    table = fill(fresh, pairs);
                }
            }
        }
        return table;
    }

    /** Replaces all the properties; null restores the initial ones. */
    static void replace(Properties properties) {
        table = properties != null ? properties : fill(new Properties(), INITIAL);
    }

    private static Properties fill(Properties properties, String[] source) {
        for (int i = 0; i < source.length; i += 2) {
            if (source[i + 1] == null) {
                properties.remove(source[i]);
            } else {
                properties.setProperty(source[i], source[i + 1]);
            }
        }
        return properties;
    }

    private static int find(String[] source, String key) {
        int at = source.length - 2;
        while (at >= 0 && !source[at].equals(key)) {
            at -= 2;
        }
        return at;
    }

    private static native String[] initialPairs();
}
