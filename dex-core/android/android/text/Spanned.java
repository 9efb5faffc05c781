package android.text;

/** Text with markup. No class here has any, but code asks whether plain text is an instance. */
public interface Spanned extends CharSequence {
    <T> T[] getSpans(int start, int end, Class<T> type);

    int getSpanStart(Object span);

    int getSpanEnd(Object span);

    int getSpanFlags(Object span);

    int nextSpanTransition(int start, int limit, Class<?> type);
}
