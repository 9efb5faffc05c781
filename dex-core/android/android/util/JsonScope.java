package android.util;

/** Where a reader or a writer of JSON is in the innermost array, object or document. */
enum JsonScope {
    EMPTY_DOCUMENT, DOCUMENT, EMPTY_ARRAY, ARRAY, EMPTY_OBJECT, AFTER_NAME, OBJECT
}
