package jdk.internal.android;

import android.text.TextUtils;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.xmlpull.v1.XmlSerializer;

/** Writes XML with the spacing and quotes of Android's serializer. Output is buffered until it is flushed. */
public final class TextXmlSerializer implements XmlSerializer {
    private static final String INDENT = "http://xmlpull.org/v1/doc/features.html#indent-output";
    private static final char NO_QUOTE = 0;

    private record Binding(String prefix, String namespace) {}

    /** An open element, or the document. */
    private static final class Level {
        String namespace;
        String name;
        String written;
        /** The bindings from here on are its own. */
        int firstBinding;
        boolean indents;
    }

    private final List<Level> levels = new ArrayList<>(List.of(new Level()));
    private final List<Binding> bindings = new ArrayList<>();
    /** The bindings from here on wait for the next start tag to close. */
    private int declared;
    private Writer out;
    private String encoding;
    private boolean isTagOpen;
    private int inventedPrefixes;

    public TextXmlSerializer() {}

    private Level level() {
        return levels.get(levels.size() - 1);
    }

    @Override
    public void setOutput(Writer writer) {
        out = writer == null ? null : new BufferedWriter(writer);
        levels.subList(1, levels.size()).clear();
        bindings.clear();
        bindings.add(new Binding("", ""));
        bindings.add(new Binding("xml", "http://www.w3.org/XML/1998/namespace"));
        declared = bindings.size();
        encoding = null;
        isTagOpen = false;
        inventedPrefixes = 0;
    }

    @Override
    public void setOutput(OutputStream stream, String charset) throws IOException {
        if (stream == null) {
            throw new IllegalArgumentException("os == null");
        }
        setOutput(new OutputStreamWriter(stream, charset == null ? "UTF-8" : charset));
        encoding = charset;
    }

    @Override
    public void setFeature(String name, boolean state) {
        if (!INDENT.equals(name)) {
            throw new RuntimeException("Unsupported Feature");
        }
        level().indents = state;
    }

    @Override
    public boolean getFeature(String name) {
        return INDENT.equals(name) && level().indents;
    }

    @Override
    public void setProperty(String name, Object value) {
        throw new RuntimeException("Unsupported Property:" + value);
    }

    @Override
    public Object getProperty(String name) {
        throw new RuntimeException("Unsupported property");
    }

    @Override
    public void startDocument(String charset, Boolean standalone) throws IOException {
        encoding = charset != null ? charset : encoding;
        out.write("<?xml version='1.0' ");
        if (encoding != null) {
            out.write("encoding='" + encoding + "' ");
        }
        if (standalone != null) {
            out.write(standalone ? "standalone='yes' " : "standalone='no' ");
        }
        out.write("?>");
    }

    @Override
    public void endDocument() throws IOException {
        while (getDepth() > 0) {
            endTag(getNamespace(), getName());
        }
        flush();
    }

    @Override
    public void setPrefix(String prefix, String namespace) throws IOException {
        closeTag(">");
        Binding binding = new Binding(Objects.toString(prefix, ""), Objects.toString(namespace, ""));
        if (!binding.prefix.equals(prefixOf(binding.namespace, true))) {
            bindings.add(binding);
        }
    }

    @Override
    public String getPrefix(String namespace, boolean invents) {
        return invents ? prefixFor(namespace, false) : prefixOf(namespace, false);
    }

    /** The innermost prefix that still stands for a namespace, or null. */
    private String prefixOf(String namespace, boolean mayBeDefault) {
        Set<String> rebound = new HashSet<>();
        for (int i = bindings.size() - 1; i >= 0; i--) {
            Binding binding = bindings.get(i);
            boolean isInForce = rebound.add(binding.prefix);
            if (isInForce && binding.namespace.equals(namespace) && (mayBeDefault || !binding.prefix.isEmpty())) {
                return binding.prefix;
            }
        }
        return null;
    }

    private String prefixFor(String namespace, boolean mayBeDefault) {
        String prefix = prefixOf(namespace, mayBeDefault);
        if (prefix == null) {
            prefix = namespace.isEmpty() ? "" : unusedPrefix();
            bindings.add(new Binding(prefix, namespace));
        }
        return prefix;
    }

    private String unusedPrefix() {
        Set<String> used = new HashSet<>();
        for (Binding binding : bindings) {
            used.add(binding.prefix);
        }
        while (used.contains("n" + inventedPrefixes)) {
            inventedPrefixes++;
        }
        return "n" + inventedPrefixes++;
    }

    private static String qualified(String prefix, String name) {
        return prefix.isEmpty() ? name : prefix + ':' + name;
    }

    @Override
    public int getDepth() {
        return levels.size() - 1;
    }

    @Override
    public String getNamespace() {
        return level().namespace;
    }

    @Override
    public String getName() {
        return level().name;
    }

    @Override
    public XmlSerializer startTag(String namespace, String name) throws IOException {
        closeTag(">");
        Level element = new Level();
        element.namespace = namespace;
        element.name = name;
        element.written = qualified(namespace == null ? "" : prefixFor(namespace, true), name);
        element.firstBinding = declared;
        element.indents = level().indents;
        indentIf(element.indents);
        levels.add(element);
        out.write('<' + element.written);
        isTagOpen = true;
        return this;
    }

    private void indentIf(boolean indents) throws IOException {
        if (indents) {
            out.write("\r\n" + "  ".repeat(getDepth()));
        }
    }

    private void closeTag(String end) throws IOException {
        if (!isTagOpen) {
            return;
        }
        isTagOpen = false;
        for (Binding binding : bindings.subList(declared, bindings.size())) {
            if (binding.prefix.isEmpty() && "".equals(getNamespace()) && !binding.namespace.isEmpty()) {
                throw new IllegalStateException("Cannot set default namespace for elements in no namespace");
            }
            out.write(binding.prefix.isEmpty() ? " xmlns" : " xmlns:" + binding.prefix);
            writeValue(binding.namespace, '"');
        }
        declared = bindings.size();
        out.write(end);
    }

    @Override
    public XmlSerializer attribute(String namespace, String name, String value) throws IOException {
        if (!isTagOpen) {
            throw new IllegalStateException("illegal position for attribute");
        }
        out.write(' ' + qualified(TextUtils.isEmpty(namespace) ? "" : prefixFor(namespace, false), name));
        writeValue(value, value.indexOf('"') < 0 ? '"' : '\'');
        return this;
    }

    private void writeValue(String value, char quote) throws IOException {
        out.write("=" + quote + escaped(value, quote) + quote);
    }

    @Override
    public XmlSerializer endTag(String namespace, String name) throws IOException {
        Level element = level();
        if (!Objects.equals(namespace, element.namespace) || !name.equals(element.name)) {
            throw new IllegalArgumentException("</{" + namespace + '}' + name + "> does not match start");
        }
        boolean isEmpty = isTagOpen;
        closeTag(" />");
        levels.remove(getDepth());
        if (!isEmpty) {
            indentIf(element.indents);
            out.write("</" + element.written + '>');
        }
        declared = element.firstBinding;
        bindings.subList(declared, bindings.size()).clear();
        return this;
    }

    @Override
    public XmlSerializer text(String text) throws IOException {
        writeMarkup(escaped(text, NO_QUOTE));
        level().indents = false;
        return this;
    }

    @Override
    public XmlSerializer text(char[] text, int start, int length) throws IOException {
        return text(new String(text, start, length));
    }

    private String escaped(String text, char quote) {
        boolean isUnicode = encoding != null && encoding.regionMatches(true, 0, "utf", 0, 3);
        StringBuilder escaped = new StringBuilder();
        for (int at = 0; at < text.length(); at = text.offsetByCodePoints(at, 1)) {
            int c = allowed(text.codePointAt(at));
            if (c == '&' || c == '<' || c == '>') {
                escaped.append(c == '&' ? "&amp;" : c == '<' ? "&lt;" : "&gt;");
            } else if (c == quote) {
                escaped.append(c == '"' ? "&quot;" : "&apos;");
            } else if ((c < ' ' && quote != NO_QUOTE) || (c >= 0x7f && !isUnicode) || c > 0xffff) {
                escaped.append("&#").append(c).append(';');
            } else {
                escaped.append((char) c);
            }
        }
        return escaped.toString();
    }

    private static int allowed(int c) {
        boolean isControl = c < ' ' && c != '\t' && c != '\n' && c != '\r';
        if (isControl || (c >= 0xd800 && c <= 0xdfff) || c == 0xfffe || c == 0xffff) {
            throw new IllegalArgumentException("Illegal character (U+" + Integer.toHexString(c) + ')');
        }
        return c;
    }

    private void writeMarkup(String markup) throws IOException {
        closeTag(">");
        out.write(markup);
    }

    @Override
    public void cdsect(String text) throws IOException {
        String safe = text.replace("]]>", "]]]]><![CDATA[>");
        StringBuilder section = new StringBuilder("<![CDATA[");
        for (int at = 0; at < safe.length(); at = safe.offsetByCodePoints(at, 1)) {
            int c = allowed(safe.codePointAt(at));
            section.append(c > 0xffff ? "]]>&#" + c + ";<![CDATA[" : Character.toString(c));
        }
        writeMarkup(section + "]]>");
    }

    @Override
    public void entityRef(String name) throws IOException {
        writeMarkup('&' + name + ';');
    }

    @Override
    public void processingInstruction(String text) throws IOException {
        writeMarkup("<?" + text + "?>");
    }

    @Override
    public void comment(String text) throws IOException {
        writeMarkup("<!--" + text + "-->");
    }

    @Override
    public void docdecl(String text) throws IOException {
        writeMarkup("<!DOCTYPE" + text + '>');
    }

    @Override
    public void ignorableWhitespace(String text) throws IOException {
        text(text);
    }

    @Override
    public void flush() throws IOException {
        closeTag(">");
        out.flush();
    }
}
