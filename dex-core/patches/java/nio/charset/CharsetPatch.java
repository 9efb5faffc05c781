package java.nio.charset;

/** The names of GB2312 mean GBK, which has more characters. */
final class CharsetPatch {
    private CharsetPatch() {}

    public static Charset lookup2(String name) {
        Charset found = call_lookup2(name);
        return found != null && found.name().equals("GB2312") ? call_lookup2("GBK") : found;
    }

    private static native Charset call_lookup2(String name);
}
