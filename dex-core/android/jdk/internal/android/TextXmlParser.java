package jdk.internal.android;

import android.util.Xml;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.xmlpull.v1.XmlPullParserException;

/** The pull parser for XML text. Like Android's, it does not mind a document that ends with elements open. */
public final class TextXmlParser extends PullParser implements Closeable {
    private static final String PROPERTY = "http://xmlpull.org/v1/doc/properties.html#";
    private static final String XML_NAMESPACE = "http://www.w3.org/XML/1998/namespace";
    private static final String XMLNS_NAMESPACE = "http://www.w3.org/2000/xmlns/";

    private record Name(String namespace, String prefix, String local) {
        @Override
        public String toString() {
            return prefix == null ? local : '{' + namespace + '}' + prefix + ':' + local;
        }
    }

    private record Attribute(Name name, String value) {}

    /** {@code bindingCount} includes those of the elements around it. */
    private record OpenElement(String written, Name name, int bindingCount) {}

    /** The prefix of the default namespace is null. */
    private record Binding(String prefix, String namespace) {}

    private final Set<String> features = new HashSet<>();
    private final Map<String, Object> properties = new HashMap<>();
    private final List<OpenElement> open = new ArrayList<>();
    private final List<Binding> bindings = new ArrayList<>();
    private XmlSource source;
    private XmlScanner scanner;
    private String encoding;
    private boolean hasSeenRoot;

    private int event;
    private Name name;
    /** Null except at a start tag. */
    private List<Attribute> attributes;
    private String text;
    private boolean isWhitespace;
    private boolean isEmptyElement;

    public TextXmlParser() {}

    XmlPullParserException refusal(String message) {
        return new XmlPullParserException(message, this, null);
    }

    void refuseUnlessRelaxed(String message) throws XmlPullParserException {
        if (!getFeature(Xml.FEATURE_RELAXED)) {
            throw refusal(message);
        }
    }

    @Override
    public void setInput(Reader in) {
        source = in == null ? null : new XmlSource(in);
        scanner = new XmlScanner(this, source);
        open.clear();
        bindings.clear();
        properties.clear();
        encoding = null;
        hasSeenRoot = false;
        isEmptyElement = false;
        event = START_DOCUMENT;
        forgetEvent();
    }

    @Override
    public void setInput(InputStream in, String charset) throws XmlPullParserException {
        if (in == null) {
            throw new IllegalArgumentException("is == null");
        }
        try {
            BufferedInputStream buffered = new BufferedInputStream(in);
            String chosen = charset != null ? charset : XmlSource.sniffEncoding(buffered);
            setInput(new InputStreamReader(buffered, chosen));
            encoding = chosen;
            source.skipByteOrderMark();
        } catch (IOException e) {
            throw new XmlPullParserException("Invalid stream or encoding: " + e, this, e);
        }
    }

    @Override
    public void close() throws IOException {
        if (source != null) {
            source.reader.close();
        }
    }

    private void forgetEvent() {
        name = null;
        attributes = null;
        text = null;
        isWhitespace = true;
    }

    /** Returns whether the event is the end of an empty element, which needs no input. */
    private boolean beginEvent() throws XmlPullParserException, IOException {
        if (source == null) {
            throw refusal("setInput() must be called first.");
        }
        if (event == END_TAG) {
            open.remove(open.size() - 1);
            bindings.subList(getNamespaceCount(getDepth()), bindings.size()).clear();
        }
        if (isEmptyElement) {
            isEmptyElement = false;
            event = END_TAG;
            return true;
        }
        forgetEvent();
        if (source.isAt("<?xml") && source.peek(5) <= ' ') {
            readXmlDeclaration();
        }
        return false;
    }

    @Override
    public int nextToken() throws XmlPullParserException, IOException {
        if (!beginEvent()) {
            readToken(false);
        }
        return event;
    }

    /** Joins all the text before the next tag, and skips the rest. */
    @Override
    public int next() throws XmlPullParserException, IOException {
        if (beginEvent()) {
            return event;
        }
        StringBuilder joined = new StringBuilder();
        while (joined.length() == 0 || !isAtTagOrEnd()) {
            readToken(true);
            if (event < TEXT) {
                return event;
            }
            if (text != null && (event == TEXT || event == CDSECT || event == ENTITY_REF)) {
                joined.append(text);
            }
        }
        event = TEXT;
        text = joined.toString();
        return event;
    }

    private boolean isAtTagOrEnd() throws IOException {
        return source.peek(0) < 0 || (source.peek(0) == '<' && source.peek(1) != '!' && source.peek(1) != '?');
    }

    private void readToken(boolean mustResolve) throws XmlPullParserException, IOException {
        if (source.peek(0) < 0) {
            event = END_DOCUMENT;
        } else if (source.peek(0) == '<') {
            readMarkup();
        } else if (source.peek(0) == '&') {
            readReference(mustResolve);
        } else {
            event = TEXT;
            StringBuilder characters = new StringBuilder();
            isWhitespace &= scanner.characters(characters);
            text = characters.toString();
            if (open.isEmpty() && isWhitespace) {
                event = IGNORABLE_WHITESPACE;
            }
        }
        if (open.isEmpty() && (event == TEXT || event == CDSECT || event == ENTITY_REF)) {
            throw refusal("Unexpected token");
        }
    }

    private void readReference(boolean mustResolve) throws XmlPullParserException, IOException {
        event = ENTITY_REF;
        isWhitespace = false;
        if (mustResolve) {
            StringBuilder resolved = new StringBuilder();
            scanner.resolvedReference(resolved);
            text = resolved.toString();
        } else {
            name = new Name(null, null, scanner.referenceName());
            scanner.expect(";");
            text = scanner.resolve(name.local);
        }
    }

    private void readMarkup() throws XmlPullParserException, IOException {
        if (source.skip("</")) {
            readEndTag();
        } else if (source.skip("<?")) {
            event = PROCESSING_INSTRUCTION;
            text = scanner.until("?>");
            if (text != null && text.regionMatches(true, 0, "xml ", 0, 4)) {
                refuseUnlessRelaxed("processing instructions must not start with xml");
            }
        } else if (source.skip("<![CDATA[")) {
            event = CDSECT;
            text = scanner.until("]]>");
            isWhitespace &= text == null || text.isBlank();
        } else if (source.skip("<!--")) {
            event = COMMENT;
            text = scanner.until("-->");
            if (text != null && text.contains("--")) {
                refuseUnlessRelaxed("Comments may not contain --");
            }
        } else if (!hasSeenRoot && source.skip("<!DOCTYPE")) {
            event = DOCDECL;
            text = scanner.documentType();
        } else if (source.isAt("<!")) {
            throw refusal("Unexpected <!");
        } else {
            readStartTag();
        }
    }

    private void readXmlDeclaration() throws XmlPullParserException, IOException {
        if (source.line != 1 || source.column != 1) {
            refuseUnlessRelaxed("processing instructions must not start with xml");
        }
        source.skip("<?xml");
        readAttributes("?");
        scanner.expect("?>");
        String version = getAttributeValue(null, "version");
        if (version == null) {
            refuseUnlessRelaxed("version expected");
        }
        properties.put(PROPERTY + "xmldecl-version", version);
        String standalone = getAttributeValue(null, "standalone");
        properties.put(PROPERTY + "xmldecl-standalone", standalone == null ? null : standalone.equals("yes"));
        encoding = Objects.toString(getAttributeValue(null, "encoding"), encoding);
        forgetEvent();
    }

    private void readAttributes(String ends) throws XmlPullParserException, IOException {
        attributes = new ArrayList<>();
        for (source.skipSpace(); ends.indexOf(source.peek(0)) < 0; source.skipSpace()) {
            if (source.peek(0) < 0) {
                refuseUnlessRelaxed("Unexpected EOF");
                return;
            }
            String attribute = scanner.name();
            String value = attribute;
            source.skipSpace();
            if (source.skip("=")) {
                source.skipSpace();
                value = scanner.attributeValue();
            } else {
                refuseUnlessRelaxed("Attr.value missing f. " + attribute);
            }
            attributes.add(new Attribute(plain(attribute), value));
        }
    }

    private static Name plain(String written) {
        return new Name(NO_NAMESPACE, null, written);
    }

    private void readStartTag() throws XmlPullParserException, IOException {
        event = START_TAG;
        hasSeenRoot = true;
        source.take();
        String written = scanner.name();
        name = plain(written);
        readAttributes("/>");
        isEmptyElement = source.skip("/");
        source.skipSpace();
        scanner.expect(">");
        if (getFeature(FEATURE_PROCESS_NAMESPACES)) {
            applyNamespaces();
        }
        for (Map.Entry<String, String> preset : scanner.defaults.getOrDefault(name.local, Map.of()).entrySet()) {
            if (getAttributeValue(null, preset.getKey()) == null) {
                attributes.add(new Attribute(plain(preset.getKey()), preset.getValue()));
            }
        }
        open.add(new OpenElement(written, name, bindings.size()));
    }

    private void applyNamespaces() throws XmlPullParserException {
        List<Attribute> others = new ArrayList<>();
        for (Attribute attribute : attributes) {
            String written = attribute.name.local;
            if (written.equals("xmlns")) {
                bindings.add(new Binding(null, attribute.value));
            } else if (!written.startsWith("xmlns:")) {
                others.add(attribute);
            } else if (attribute.value.isEmpty()) {
                refuseUnlessRelaxed("illegal empty namespace");
            } else {
                bindings.add(new Binding(written.substring("xmlns:".length()), attribute.value));
            }
        }
        attributes.clear();
        for (Attribute attribute : others) {
            Name qualified = qualify(attribute.name.local, NO_NAMESPACE);
            if (qualified.namespace == null && !getFeature(Xml.FEATURE_RELAXED)) {
                // Android's parser throws no checked exception here.
                throw new RuntimeException("Undefined Prefix: " + qualified.prefix + " in " + this);
            }
            attributes.add(new Attribute(qualified, attribute.value));
        }
        name = qualify(name.local, Objects.toString(getNamespace(null), NO_NAMESPACE));
        if (name.namespace == null) {
            refuseUnlessRelaxed("undefined prefix: " + name.prefix);
            name = new Name(NO_NAMESPACE, name.prefix, name.local);
        }
    }

    /** The namespace is null if the prefix has none. */
    private Name qualify(String written, String ifUnprefixed) {
        int colon = written.indexOf(':');
        if (colon < 0) {
            return new Name(ifUnprefixed, null, written);
        }
        String prefix = written.substring(0, colon);
        return new Name(getNamespace(prefix), prefix, written.substring(colon + 1));
    }

    private void readEndTag() throws XmlPullParserException, IOException {
        event = END_TAG;
        String written = scanner.name();
        name = plain(written);
        source.skipSpace();
        scanner.expect(">");
        if (open.isEmpty()) {
            event = COMMENT;
            refuseUnlessRelaxed("read end tag " + written + " with no tags open");
            return;
        }
        OpenElement innermost = open.get(open.size() - 1);
        if (written.equals(innermost.written)) {
            name = innermost.name;
        } else {
            refuseUnlessRelaxed("expected: /" + innermost.written + " read: " + written);
        }
    }

    @Override
    public void setFeature(String feature, boolean state) throws XmlPullParserException {
        if (!List.of(FEATURE_PROCESS_NAMESPACES, FEATURE_PROCESS_DOCDECL, Xml.FEATURE_RELAXED).contains(feature)) {
            throw refusal("unsupported feature: " + feature);
        }
        if (state) {
            features.add(feature);
        } else {
            features.remove(feature);
        }
    }

    @Override
    public boolean getFeature(String feature) {
        return features.contains(feature);
    }

    @Override
    public void setProperty(String property, Object value) throws XmlPullParserException {
        if (!property.equals(PROPERTY + "location")) {
            throw new XmlPullParserException("unsupported property: " + property);
        }
        properties.put(property, String.valueOf(value));
    }

    @Override
    public Object getProperty(String property) {
        return properties.get(property);
    }

    @Override
    public String getInputEncoding() {
        return encoding;
    }

    @Override
    public void defineEntityReplacementText(String entity, String replacement) {
        if (getFeature(FEATURE_PROCESS_DOCDECL)) {
            throw new IllegalStateException("Entity replacement text may not be defined with DOCTYPE processing enabled.");
        }
        if (source == null) {
            throw new IllegalStateException("Entity replacement text must be defined after setInput()");
        }
        scanner.entities.put(entity, replacement);
    }

    @Override
    public int getNamespaceCount(int depth) {
        return depth == 0 ? 0 : open.get(depth - 1).bindingCount;
    }

    @Override
    public String getNamespacePrefix(int position) {
        return bindings.get(position).prefix;
    }

    @Override
    public String getNamespaceUri(int position) {
        return bindings.get(position).namespace;
    }

    @Override
    public String getNamespace(String prefix) {
        if ("xml".equals(prefix) || "xmlns".equals(prefix)) {
            return prefix.equals("xml") ? XML_NAMESPACE : XMLNS_NAMESPACE;
        }
        for (int i = bindings.size() - 1; i >= 0; i--) {
            if (Objects.equals(prefix, getNamespacePrefix(i))) {
                return getNamespaceUri(i);
            }
        }
        return null;
    }

    @Override
    public int getEventType() {
        return event;
    }

    @Override
    public int getDepth() {
        return open.size();
    }

    @Override
    public int getLineNumber() {
        return source == null ? 1 : source.line;
    }

    @Override
    public int getColumnNumber() {
        return source == null ? 1 : source.column;
    }

    @Override
    public String getPositionDescription() {
        String position = TYPES[event] + ' ' + describeEvent() + '@' + getLineNumber() + ':' + getColumnNumber();
        Object location = properties.getOrDefault(PROPERTY + "location", source == null ? null : source.reader);
        return location == null ? position : position + " in " + location;
    }

    private String describeEvent() {
        if (event == START_TAG || event == END_TAG) {
            StringBuilder tag = new StringBuilder(isEmptyElement ? "(empty) <" : event == END_TAG ? "</" : "<").append(name);
            for (int i = 0; i < getAttributeCount(); i++) {
                tag.append(' ').append(attribute(i).name).append("='").append(attribute(i).value).append('\'');
            }
            return tag.append('>').toString();
        }
        if (event != TEXT || text == null) {
            return event == IGNORABLE_WHITESPACE ? "" : getText();
        }
        if (isWhitespace) {
            return "(whitespace)";
        }
        return text.length() > 16 ? text.substring(0, 16) + "..." : text;
    }

    @Override
    public boolean isWhitespace() throws XmlPullParserException {
        if (event != TEXT && event != IGNORABLE_WHITESPACE && event != CDSECT) {
            throw refusal("Wrong event type");
        }
        return isWhitespace;
    }

    @Override
    public boolean isEmptyElementTag() throws XmlPullParserException {
        if (event != START_TAG) {
            throw refusal("Wrong event type");
        }
        return isEmptyElement;
    }

    @Override
    public String getText() {
        return event < TEXT ? null : text;
    }

    @Override
    public String getNamespace() {
        return name == null ? null : name.namespace;
    }

    @Override
    public String getPrefix() {
        return name == null ? null : name.prefix;
    }

    @Override
    public String getName() {
        return name == null ? null : name.local;
    }

    @Override
    public int getAttributeCount() {
        return attributes == null ? -1 : attributes.size();
    }

    private Attribute attribute(int index) {
        if (index >= getAttributeCount()) {
            throw new IndexOutOfBoundsException();
        }
        return attributes.get(index);
    }

    @Override
    public String getAttributeNamespace(int index) {
        return attribute(index).name.namespace;
    }

    @Override
    public String getAttributePrefix(int index) {
        return attribute(index).name.prefix;
    }

    @Override
    public String getAttributeName(int index) {
        return attribute(index).name.local;
    }

    @Override
    public String getAttributeValue(int index) {
        return attribute(index).value;
    }

    /** A null namespace stands for any. Of two attributes with one name, the last counts. */
    @Override
    public String getAttributeValue(String namespace, String local) {
        for (int i = getAttributeCount() - 1; i >= 0; i--) {
            if (getAttributeName(i).equals(local) && (namespace == null || namespace.equals(getAttributeNamespace(i)))) {
                return getAttributeValue(i);
            }
        }
        return null;
    }
}
