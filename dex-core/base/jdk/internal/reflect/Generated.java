package jdk.internal.reflect;

/** A class that a {@link MethodWriter} has described. Classes are never unloaded, so equal descriptions share one. */
final class Generated {
    private static final int MAX_CLASSES = 20_000;
    private static final int BUCKETS = 1024;

    private static Generated[] known;
    private static int count;

    private final Class<?> parent;
    private final String variables;
    private final String fields;
    private final int[] steps;
    private final Object[] links;
    private final int hash;
    private Class<?> type;
    private Generated next;

    Generated(Class<?> parent, String variables, String fields, int[] steps, Object[] links) {
        this.parent = parent;
        this.variables = variables;
        this.fields = fields;
        this.steps = steps;
        this.links = links;
        int sum = steps.length;
        for (Object link : links) {
            sum = 31 * sum + (link instanceof Slot slot ? slot.owner.getName().hashCode() + slot.index : 0);
        }
        hash = sum;
    }

    /** The class, which is defined if this is the first such description; null if it cannot be. */
    Class<?> find(boolean essential) {
        synchronized (Generated.class) {
            if (known == null) {
                known = new Generated[BUCKETS];
            }
            for (Generated other = known[hash & BUCKETS - 1]; other != null; other = other.next) {
                if (describesSameAs(other)) {
                    return other.type;
                }
            }
            if (count >= MAX_CLASSES && !essential) {
                return null;
            }
        }
        // This may ask a class loader, so no lock is held. Threads that race each define a class, and either will do.
        type = define(parent, variables, fields, steps, links);
        synchronized (Generated.class) {
            next = known[hash & BUCKETS - 1];
            known[hash & BUCKETS - 1] = this;
            count++;
        }
        return type;
    }

    private boolean describesSameAs(Generated other) {
        boolean isAlike = hash == other.hash && parent == other.parent && steps.length == other.steps.length;
        if (!isAlike || !variables.equals(other.variables) || !fields.equals(other.fields)) {
            return false;
        }
        for (int i = 0; i < steps.length; i++) {
            if (steps[i] != other.steps[i]) {
                return false;
            }
        }
        // Equal steps name equally many links.
        for (int i = 0; i < links.length; i++) {
            boolean isSame = links[i] instanceof Slot slot ? slot.isSame((Slot) other.links[i]) : links[i] == other.links[i];
            if (!isSame) {
                return false;
            }
        }
        return true;
    }

    /** {@code variables} and {@code fields} have a letter for each. */
    private static native Class<?> define(Class<?> parent, String variables, String fields, int[] steps, Object[] links);

    /** An instance with these values in its fields. No constructor runs. */
    static native Object instantiate(Class<?> type, Object[] values);
}
