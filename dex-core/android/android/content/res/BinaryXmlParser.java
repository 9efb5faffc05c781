package android.content.res;

import android.util.TypedValue;
import java.io.InputStream;
import java.io.Reader;
import java.util.ArrayDeque;
import java.util.Iterator;
import jdk.internal.android.Element;
import jdk.internal.android.PullParser;
import org.xmlpull.v1.XmlPullParserException;

/** Walks a compiled XML file of the APK. Such a file has no prefixes, comments or entities. */
final class BinaryXmlParser extends PullParser implements XmlResourceParser {
    private final Element root;
    /** The children that are left of each open element, the innermost first. */
    private final ArrayDeque<Iterator<Element>> open = new ArrayDeque<>();
    private Element current;
    private int event = START_DOCUMENT;
    private boolean hasStarted;

    BinaryXmlParser(Element root) {
        this.root = root;
    }

    @Override
    public int next() {
        if (!hasStarted) {
            // Android reports the start of the document once more.
            hasStarted = true;
        } else if (event == START_DOCUMENT) {
            enter(root);
        } else if (event != END_DOCUMENT) {
            advance();
        }
        return event;
    }

    private void advance() {
        if (event == END_TAG) {
            open.pop();
        }
        if (event != START_TAG) {
            current = current.parent;
        }
        if (open.isEmpty()) {
            event = END_DOCUMENT;
        } else if (open.peek().hasNext()) {
            enter(open.peek().next());
        } else {
            event = END_TAG;
        }
    }

    private void enter(Element node) {
        current = node;
        event = node.name == null ? TEXT : START_TAG;
        if (event == START_TAG) {
            open.push(node.children.iterator());
        }
    }

    @Override
    public int nextToken() {
        return next();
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
    public String getName() {
        return current == null ? null : current.name;
    }

    @Override
    public String getNamespace() {
        return current == null ? "" : current.namespace;
    }

    @Override
    public String getText() {
        return current == null ? null : current.text;
    }

    /** The compiler has dropped the text that was only white space. */
    @Override
    public boolean isWhitespace() {
        return false;
    }

    @Override
    public boolean isEmptyElementTag() {
        return false;
    }

    @Override
    public int getLineNumber() {
        return current == null ? -1 : current.line;
    }

    @Override
    public int getColumnNumber() {
        return -1;
    }

    @Override
    public String getPositionDescription() {
        return "Binary XML file line #" + getLineNumber();
    }

    @Override
    public int getAttributeCount() {
        return event == START_TAG ? current.attributes.size() : -1;
    }

    private Element.Attribute attribute(int index) {
        if (index < 0 || index >= getAttributeCount()) {
            throw new IndexOutOfBoundsException(String.valueOf(index));
        }
        return current.attributes.get(index);
    }

    private int indexOf(String namespace, String name) {
        for (int i = 0; i < getAttributeCount(); i++) {
            Element.Attribute attribute = attribute(i);
            if (attribute.name().equals(name) && attribute.namespace().equals(namespace == null ? "" : namespace)) {
                return i;
            }
        }
        return -1;
    }

    @Override
    public String getAttributeNamespace(int index) {
        return attribute(index).namespace();
    }

    @Override
    public String getAttributeName(int index) {
        return attribute(index).name();
    }

    @Override
    public int getAttributeNameResource(int index) {
        return attribute(index).id();
    }

    @Override
    public String getAttributeValue(int index) {
        Element.Attribute attribute = attribute(index);
        TypedValue value = attribute.value();
        return attribute.raw() != null ? attribute.raw() : TypedValue.coerceToString(value.type, value.data);
    }

    @Override
    public String getAttributeValue(String namespace, String name) {
        int index = indexOf(namespace, name);
        return index < 0 ? null : getAttributeValue(index);
    }

    private int data(int index, int firstType, int lastType, int fallback) {
        if (index < 0) {
            return fallback;
        }
        TypedValue value = attribute(index).value();
        return value.type >= firstType && value.type <= lastType ? value.data : fallback;
    }

    @Override
    public int getAttributeIntValue(int index, int fallback) {
        return data(index, TypedValue.TYPE_FIRST_INT, TypedValue.TYPE_LAST_INT, fallback);
    }

    @Override
    public int getAttributeIntValue(String namespace, String name, int fallback) {
        return getAttributeIntValue(indexOf(namespace, name), fallback);
    }

    @Override
    public boolean getAttributeBooleanValue(int index, boolean fallback) {
        return getAttributeIntValue(index, fallback ? 1 : 0) != 0;
    }

    @Override
    public boolean getAttributeBooleanValue(String namespace, String name, boolean fallback) {
        return getAttributeBooleanValue(indexOf(namespace, name), fallback);
    }

    @Override
    public int getAttributeResourceValue(int index, int fallback) {
        return data(index, TypedValue.TYPE_REFERENCE, TypedValue.TYPE_REFERENCE, fallback);
    }

    @Override
    public int getAttributeResourceValue(String namespace, String name, int fallback) {
        return getAttributeResourceValue(indexOf(namespace, name), fallback);
    }

    @Override
    public float getAttributeFloatValue(int index, float fallback) {
        int bits = data(index, TypedValue.TYPE_FLOAT, TypedValue.TYPE_FLOAT, Float.floatToRawIntBits(fallback));
        return Float.intBitsToFloat(bits);
    }

    @Override
    public float getAttributeFloatValue(String namespace, String name, float fallback) {
        return getAttributeFloatValue(indexOf(namespace, name), fallback);
    }

    @Override
    public boolean getFeature(String name) {
        return FEATURE_PROCESS_NAMESPACES.equals(name) || FEATURE_REPORT_NAMESPACE_ATTRIBUTES.equals(name);
    }

    @Override
    public void setFeature(String name, boolean state) throws XmlPullParserException {
        if (!state || !getFeature(name)) {
            throw new XmlPullParserException("Unsupported feature: " + name);
        }
    }

    @Override
    public Object getProperty(String name) {
        return null;
    }

    @Override
    public String getInputEncoding() {
        return null;
    }

    @Override
    public void close() {}

    @Override
    public void setProperty(String name, Object value) throws XmlPullParserException {
        throw new XmlPullParserException("setProperty() not supported");
    }

    @Override
    public void setInput(Reader in) throws XmlPullParserException {
        throw new XmlPullParserException("setInput() not supported");
    }

    @Override
    public void setInput(InputStream in, String encoding) throws XmlPullParserException {
        throw new XmlPullParserException("setInput() not supported");
    }

    @Override
    public void defineEntityReplacementText(String name, String text) throws XmlPullParserException {
        throw new XmlPullParserException("defineEntityReplacementText() not supported");
    }

    @Override
    public int getNamespaceCount(int depth) throws XmlPullParserException {
        throw new XmlPullParserException("getNamespaceCount() not supported");
    }

    @Override
    public String getNamespacePrefix(int position) throws XmlPullParserException {
        throw new XmlPullParserException("getNamespacePrefix() not supported");
    }

    @Override
    public String getNamespaceUri(int position) throws XmlPullParserException {
        throw new XmlPullParserException("getNamespaceUri() not supported");
    }

    @Override
    public String getNamespace(String prefix) {
        throw new RuntimeException("getNamespace() not supported");
    }

    @Override
    public String getPrefix() {
        throw new RuntimeException("getPrefix() not supported");
    }

    @Override
    public String getAttributePrefix(int index) {
        throw new RuntimeException("getAttributePrefix() not supported");
    }
}
