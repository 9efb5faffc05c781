import java.util.Arrays;

/** The expected values are those that Android 14's source gives. */
class Checks {
    interface Action { Object run() throws Exception; }

    static int count;

    /** Compares the values, separated by spaces, with a text. */
    static void check(String expected, Object... values) {
        StringBuilder actual = new StringBuilder();
        for (Object value : values) {
            String wrapped = Arrays.deepToString(new Object[] {value});
            actual.append(actual.length() == 0 ? "" : " ").append(wrapped, 1, wrapped.length() - 1);
        }
        if (!expected.contentEquals(actual)) throw new AssertionError(actual + " is not " + expected);
        count++;
    }

    static void fails(String start, Action action) {
        Object result;
        try {
            result = action.run();
        } catch (Exception | LinkageError e) {
            result = e.getClass().getSimpleName() + ": " + e.getMessage();
        }
        if (!String.valueOf(result).startsWith(start)) throw new AssertionError(result + " is not " + start);
        count++;
    }
}
