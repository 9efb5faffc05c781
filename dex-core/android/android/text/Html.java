package android.text;

/** Only escaping: the other methods convert to and from spans. */
public class Html {
    private Html() {}

    public static String escapeHtml(CharSequence text) {
        StringBuilder html = new StringBuilder();
        for (int at = 0; at < text.length();) {
            int c = Character.codePointAt(text, at);
            at += Character.charCount(c);
            boolean isSpaceNext = at < text.length() && text.charAt(at) == ' ';
            html.append(c == ' ' && isSpaceNext ? "&nbsp;" : escape(c));
        }
        return html.toString();
    }

    private static String escape(int c) {
        if (c >= Character.MIN_SURROGATE && c <= Character.MAX_SURROGATE) {
            return "";
        }
        return switch (c) {
            case '<' -> "&lt;";
            case '>' -> "&gt;";
            case '&' -> "&amp;";
            default -> c < ' ' || c > '~' ? "&#" + c + ';' : String.valueOf((char) c);
        };
    }
}
