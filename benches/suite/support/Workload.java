package support;

/** A benchmark. Its constructor builds the input. */
public interface Workload {
    /** Does the work once, in about a millisecond of compiled code, and returns the same checksum every time. */
    long run();

    /** Makes the workload of this class name, such as {@code array.Sieve}. */
    static Workload named(String name) throws ReflectiveOperationException {
        return (Workload) Class.forName(name).getConstructor().newInstance();
    }
}
