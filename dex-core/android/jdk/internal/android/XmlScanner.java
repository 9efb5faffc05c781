package jdk.internal.android;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.xmlpull.v1.XmlPullParser;
import org.xmlpull.v1.XmlPullParserException;

/** Reads the names, values, references and document type of XML text. */
final class XmlScanner {
    private static final Map<String, String> PREDEFINED = Map.of("lt", "<", "gt", ">", "amp", "&", "apos", "'", "quot", "\"");
    /** One declaration of an attribute in an ATTLIST; the last group is its default, with the quotes. */
    private static final Pattern ATTRIBUTE_DECLARATION = Pattern.compile(
            "\\s+(\\S+)\\s+(?:NOTATION\\s+)?(?:\\([^)]*\\)|\\w+)\\s+(?:#REQUIRED|#IMPLIED|(?:#FIXED\\s+)?(\"[^\"]*\"|'[^']*'))");

    final Map<String, String> entities = new HashMap<>();
    /** For each element, the attributes that the document type gives defaults. */
    final Map<String, Map<String, String>> defaults = new HashMap<>();
    final XmlSource source;

    private final TextXmlParser parser;
    /** An unknown entity may be declared there, and so is no error. */
    private boolean hasExternalSubset;

    XmlScanner(TextXmlParser parser, XmlSource source) {
        this.parser = parser;
        this.source = source;
    }

    void expect(String text) throws IOException, XmlPullParserException {
        if (!source.skip(text)) {
            parser.refuseUnlessRelaxed("expected: '" + text + "' actual: '" + (char) source.take() + "'");
        }
    }

    String until(String terminator) throws IOException, XmlPullParserException {
        String text = source.until(terminator);
        if (text == null) {
            parser.refuseUnlessRelaxed("Unexpected EOF");
        }
        return text;
    }

    private static boolean isLetter(int c) {
        return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
    }

    private static boolean continuesName(int c) {
        return isLetter(c) || (c >= '0' && c <= '9') || c == '-' || c == ':' || c == '.' || c >= 0xb7;
    }

    String name() throws IOException, XmlPullParserException {
        int first = source.peek(0);
        if (!isLetter(first) && first != ':' && first < 0xc0) {
            parser.refuseUnlessRelaxed("name expected");
        }
        StringBuilder name = new StringBuilder();
        if (first >= 0) {
            name.append((char) source.take());
        }
        while (continuesName(source.peek(0))) {
            name.append((char) source.take());
        }
        return name.toString();
    }

    /** Reads up to markup or a reference, and returns whether all of that was white space. */
    boolean characters(StringBuilder out) throws IOException, XmlPullParserException {
        boolean isWhitespace = true;
        for (int c = source.peek(0); c >= 0 && c != '<' && c != '&'; c = source.peek(0)) {
            if (c == ']' && source.isAt("]]>")) {
                parser.refuseUnlessRelaxed("Illegal: \"]]>\" outside CDATA section");
            }
            isWhitespace &= c <= ' ';
            out.append((char) source.take());
        }
        return isWhitespace;
    }

    /** Only a relaxed parser takes a value with no quotes. */
    String attributeValue() throws IOException, XmlPullParserException {
        int quote = source.peek(0);
        boolean isQuoted = quote == '"' || quote == '\'';
        if (isQuoted) {
            source.take();
        } else {
            parser.refuseUnlessRelaxed("attr value delimiter missing!");
        }
        StringBuilder value = new StringBuilder();
        boolean startsInEntity = source.isInEntity();
        for (int c = source.peek(0); c >= 0; c = source.peek(0)) {
            if (isQuoted && c == quote && source.isInEntity() == startsInEntity) {
                source.take();
                break;
            }
            if (!isQuoted && (c <= ' ' || c == '>')) {
                break;
            }
            if (c == '&') {
                resolvedReference(value);
                continue;
            }
            if (c == '<') {
                parser.refuseUnlessRelaxed("Illegal: \"<\" inside attribute value");
            }
            source.take();
            value.append(c == '\n' ? ' ' : (char) c);
        }
        return value.toString();
    }

    /** Reads what lies between an ampersand and a semicolon. A relaxed parser may find no semicolon. */
    String referenceName() throws IOException {
        source.take();
        StringBuilder name = new StringBuilder();
        for (int c = source.peek(0); c == '#' || (continuesName(c) && c != ':' && c != '.'); c = source.peek(0)) {
            name.append((char) source.take());
        }
        return name.toString();
    }

    void resolvedReference(StringBuilder out) throws IOException, XmlPullParserException {
        String name = referenceName();
        if (!source.skip(";")) {
            parser.refuseUnlessRelaxed("unterminated entity ref");
            out.append('&').append(name);
            return;
        }
        String text = resolve(name);
        if (text == null) {
            text = '&' + name + ';';
            parser.refuseUnlessRelaxed("unresolved: " + text);
        }
        out.append(text);
    }

    /** The text of a reference, or null. A declared entity that is to be parsed goes back into the source instead. */
    String resolve(String name) throws XmlPullParserException {
        if (name.startsWith("#")) {
            return character(name);
        }
        if (PREDEFINED.containsKey(name)) {
            return PREDEFINED.get(name);
        }
        String declared = entities.get(name);
        if (declared == null) {
            return hasExternalSubset ? "" : null;
        }
        if (!parser.getFeature(XmlPullParser.FEATURE_PROCESS_DOCDECL)) {
            return declared;
        }
        source.insert(declared);
        return "";
    }

    private static String character(String name) throws XmlPullParserException {
        try {
            boolean isHex = name.startsWith("#x");
            return Character.toString(Integer.parseInt(name.substring(isHex ? 2 : 1), isHex ? 16 : 10));
        } catch (IllegalArgumentException e) {
            throw new XmlPullParserException("Invalid character reference: &" + name);
        }
    }

    /** Reads what follows {@code <!DOCTYPE}, and returns that. External subsets are never read. */
    String documentType() throws IOException, XmlPullParserException {
        StringBuilder text = new StringBuilder(markupUpTo("[>"));
        hasExternalSubset = text.toString().matches("(?s)\\s*\\S+\\s+(SYSTEM|PUBLIC)\\s.*");
        if (source.skip("[")) {
            text.append('[');
            while (!source.isAt("]")) {
                text.append(declaration());
            }
            text.append(markupUpTo(">"));
        }
        source.take();
        return text.toString();
    }

    /** Reads up to one of these characters that is not in quotes. */
    private String markupUpTo(String ends) throws IOException, XmlPullParserException {
        StringBuilder text = new StringBuilder();
        while (ends.indexOf(source.peek(0)) < 0) {
            int c = source.take();
            if (c < 0) {
                throw parser.refusal("Unexpected EOF");
            }
            text.append((char) c);
            if (c == '"' || c == '\'') {
                text.append(until(Character.toString(c))).append((char) c);
            }
        }
        return text.toString();
    }

    /** Reads a declaration, a comment or a character of the internal subset. */
    private String declaration() throws IOException, XmlPullParserException {
        if (source.skip("<!--")) {
            return "<!--" + until("-->") + "-->";
        }
        if (source.isAt("%")) {
            throw parser.refusal("Parameter entity references are not supported");
        }
        if (!source.isAt("<")) {
            int c = source.take();
            if (c < 0 || c > ' ') {
                throw parser.refusal("Unexpected token");
            }
            return Character.toString(c);
        }
        String text = markupUpTo(">");
        source.take();
        String[] words = text.split("\\s+", 3);
        if (words.length == 3 && words[0].equals("<!ATTLIST")) {
            declareDefaults(words[1], ' ' + words[2]);
        } else if (words.length == 3 && words[0].equals("<!ENTITY")) {
            declareEntity(words[1], words[2].trim());
        }
        return text + '>';
    }

    private void declareDefaults(String element, String declarations) {
        for (Matcher found = ATTRIBUTE_DECLARATION.matcher(declarations); found.find(); ) {
            if (found.group(2) != null) {
                defaults.computeIfAbsent(element, key -> new HashMap<>()).put(found.group(1), unquoted(found.group(2)));
            }
        }
    }

    private static String unquoted(String quoted) {
        return quoted.substring(1, quoted.length() - 1);
    }

    /** An external entity is empty. */
    private void declareEntity(String name, String definition) throws XmlPullParserException {
        if (!parser.getFeature(XmlPullParser.FEATURE_PROCESS_DOCDECL)) {
            return;
        }
        String value = definition.startsWith("\"") || definition.startsWith("'") ? unquoted(definition) : "";
        StringBuilder text = new StringBuilder();
        Matcher reference = Pattern.compile("&(#\\w+);").matcher(value);
        while (reference.find()) {
            reference.appendReplacement(text, Matcher.quoteReplacement(character(reference.group(1))));
        }
        entities.put(name, reference.appendTail(text).toString());
    }
}
