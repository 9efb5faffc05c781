package jdk.internal.android;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.Reader;
import java.nio.charset.StandardCharsets;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.xmlpull.v1.XmlPullParserException;

/** The characters of an XML document, with a little look-ahead. Every line ends in a line feed. */
final class XmlSource {
    /** The most characters that the entities of a document may expand to. */
    private static final int MAX_EXPANSION = 1 << 24;
    private static final Pattern DECLARED_ENCODING = Pattern.compile("<\\?xml[^>]*encoding\\s*=\\s*['\"]([^'\"]+)");
    private static final int SNIFFED_BYTES = 200;

    final Reader reader;
    int line = 1;
    int column = 1;

    /** What has been read from the reader and not yet taken starts at {@link #at}. */
    private final StringBuilder ahead = new StringBuilder();
    private int at;
    /** What is left of the text of entities, backwards. It comes before {@link #ahead}. */
    private final StringBuilder inserted = new StringBuilder();
    private int expansion;
    private final char[] block = new char[4096];
    private boolean followsReturn;

    XmlSource(Reader reader) {
        this.reader = reader;
    }

    /** The encoding that the first bytes show or declare. The stream must be able to take them back. */
    static String sniffEncoding(BufferedInputStream in) throws IOException {
        in.mark(SNIFFED_BYTES);
        String start = new String(in.readNBytes(4), StandardCharsets.ISO_8859_1);
        if (start.equals("<?xm")) {
            StringBuilder declaration = new StringBuilder(start);
            for (int b = in.read(); b >= 0 && b != '>' && declaration.length() < SNIFFED_BYTES - 1; b = in.read()) {
                declaration.append((char) b);
            }
            start = declaration.toString();
        }
        in.reset();
        Matcher declared = DECLARED_ENCODING.matcher(start);
        if (declared.lookingAt()) {
            return declared.group(1);
        }
        return switch (start) {
            case "\0\0\u00fe\u00ff", "\0\0\0<" -> "UTF-32BE";
            case "\u00ff\u00fe\0\0", "<\0\0\0" -> "UTF-32LE";
            case "\0<\0?" -> "UTF-16BE";
            case "<\0?\0" -> "UTF-16LE";
            default -> start.startsWith("\u00fe\u00ff") ? "UTF-16BE" : start.startsWith("\u00ff\u00fe") ? "UTF-16LE" : "UTF-8";
        };
    }

    /** The character that is this far ahead, or -1. */
    int peek(int distance) throws IOException {
        if (distance < inserted.length()) {
            return inserted.charAt(inserted.length() - 1 - distance);
        }
        int beyond = distance - inserted.length();
        while (at + beyond >= ahead.length()) {
            if (!fill()) {
                return -1;
            }
        }
        return ahead.charAt(at + beyond);
    }

    private boolean fill() throws IOException {
        ahead.delete(0, at);
        at = 0;
        int count = reader.read(block);
        for (int i = 0; i < count; i++) {
            if (block[i] != '\n' || !followsReturn) {
                ahead.append(block[i] == '\r' ? '\n' : block[i]);
            }
            followsReturn = block[i] == '\r';
        }
        return count >= 0;
    }

    int take() throws IOException {
        int c = peek(0);
        if (inserted.length() > 0) {
            inserted.setLength(inserted.length() - 1);
        } else if (c >= 0) {
            at++;
            line += c == '\n' ? 1 : 0;
            column = c == '\n' ? 1 : column + 1;
        }
        return c;
    }

    void skipByteOrderMark() throws IOException {
        if (peek(0) == 0xfeff) {
            at++;
        }
    }

    boolean isAt(String text) throws IOException {
        for (int i = 0; i < text.length(); i++) {
            if (peek(i) != text.charAt(i)) {
                return false;
            }
        }
        return true;
    }

    /** Takes the text if it comes next. */
    boolean skip(String text) throws IOException {
        boolean isThere = isAt(text);
        for (int i = 0; isThere && i < text.length(); i++) {
            take();
        }
        return isThere;
    }

    void skipSpace() throws IOException {
        while (peek(0) >= 0 && peek(0) <= ' ') {
            take();
        }
    }

    /** What comes before a terminator, which is taken too; null if the document ends first. */
    String until(String terminator) throws IOException {
        StringBuilder text = new StringBuilder();
        while (!skip(terminator)) {
            int c = take();
            if (c < 0) {
                return null;
            }
            text.append((char) c);
        }
        return text.toString();
    }

    /** Makes the text of an entity come next. An entity that refers to itself runs into the limit. */
    void insert(String text) throws XmlPullParserException {
        expansion += text.length() + 1;
        if (expansion > MAX_EXPANSION) {
            throw new XmlPullParserException("the entities pass the limit of " + MAX_EXPANSION + " characters");
        }
        for (int i = text.length() - 1; i >= 0; i--) {
            inserted.append(text.charAt(i));
        }
    }

    boolean isInEntity() {
        return inserted.length() > 0;
    }
}
