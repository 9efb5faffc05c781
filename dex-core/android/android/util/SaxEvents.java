package android.util;

import java.io.IOException;
import java.io.Reader;
import java.util.Objects;
import org.xml.sax.ContentHandler;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.helpers.AttributesImpl;
import org.xmlpull.v1.XmlPullParser;
import org.xmlpull.v1.XmlPullParserException;

/** Tells a SAX handler what the pull parser finds. */
final class SaxEvents {
    private final XmlPullParser parser = Xml.newPullParser();
    private final ContentHandler handler;

    SaxEvents(ContentHandler handler) {
        this.handler = handler;
    }

    void parse(Reader in) throws IOException, SAXException {
        try {
            parser.setInput(in);
            handler.startDocument();
            while (parser.next() != XmlPullParser.END_DOCUMENT) {
                report();
            }
            if (parser.getDepth() > 0) {
                throw new XmlPullParserException("no element found", parser, null);
            }
            handler.endDocument();
        } catch (XmlPullParserException e) {
            throw new SAXParseException(e.getMessage(), null, null, e.getLineNumber(), e.getColumnNumber());
        }
    }

    private void report() throws XmlPullParserException, SAXException {
        if (parser.getEventType() == XmlPullParser.TEXT) {
            handler.characters(parser.getText().toCharArray(), 0, parser.getText().length());
            return;
        }
        String written = qualified(parser.getPrefix(), parser.getName());
        int firstBinding = parser.getNamespaceCount(parser.getDepth() - 1);
        int bindingsEnd = parser.getNamespaceCount(parser.getDepth());
        if (parser.getEventType() == XmlPullParser.START_TAG) {
            for (int i = firstBinding; i < bindingsEnd; i++) {
                handler.startPrefixMapping(prefix(i), parser.getNamespaceUri(i));
            }
            handler.startElement(parser.getNamespace(), parser.getName(), written, attributes());
        } else {
            handler.endElement(parser.getNamespace(), parser.getName(), written);
            for (int i = bindingsEnd - 1; i >= firstBinding; i--) {
                handler.endPrefixMapping(prefix(i));
            }
        }
    }

    private String prefix(int binding) throws XmlPullParserException {
        return Objects.toString(parser.getNamespacePrefix(binding), "");
    }

    private AttributesImpl attributes() {
        AttributesImpl attributes = new AttributesImpl();
        for (int i = 0; i < parser.getAttributeCount(); i++) {
            String name = parser.getAttributeName(i);
            String written = qualified(parser.getAttributePrefix(i), name);
            attributes.addAttribute(parser.getAttributeNamespace(i), name, written, "CDATA", parser.getAttributeValue(i));
        }
        return attributes;
    }

    private static String qualified(String prefix, String name) {
        return prefix == null ? name : prefix + ':' + name;
    }
}
