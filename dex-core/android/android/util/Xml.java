package android.util;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringReader;
import java.io.UnsupportedEncodingException;
import jdk.internal.android.NotSuppliedError;
import jdk.internal.android.TextXmlParser;
import jdk.internal.android.TextXmlSerializer;
import org.xml.sax.ContentHandler;
import org.xml.sax.SAXException;
import org.xmlpull.v1.XmlPullParser;
import org.xmlpull.v1.XmlPullParserException;
import org.xmlpull.v1.XmlSerializer;

/** The ways to Android's parsers and its serializer. */
public class Xml {
    public static final String FEATURE_RELAXED = "http://xmlpull.org/v1/doc/features.html#relaxed";

    public enum Encoding {
        US_ASCII, UTF_8, UTF_16, ISO_8859_1;

        String charsetName() {
            return name().replace('_', '-');
        }
    }

    private Xml() {}

    public static XmlPullParser newPullParser() {
        try {
            XmlPullParser parser = new TextXmlParser();
            parser.setFeature(XmlPullParser.FEATURE_PROCESS_DOCDECL, true);
            parser.setFeature(XmlPullParser.FEATURE_PROCESS_NAMESPACES, true);
            return parser;
        } catch (XmlPullParserException e) {
            throw new AssertionError(e);
        }
    }

    public static XmlSerializer newSerializer() {
        return new TextXmlSerializer();
    }

    public static void parse(Reader in, ContentHandler handler) throws IOException, SAXException {
        new SaxEvents(handler).parse(in);
    }

    public static void parse(String text, ContentHandler handler) throws SAXException {
        try {
            parse(new StringReader(text), handler);
        } catch (IOException e) {
            throw new AssertionError(e);
        }
    }

    public static void parse(InputStream in, Encoding encoding, ContentHandler handler) throws IOException, SAXException {
        String text = new String(in.readAllBytes(), encoding.charsetName());
        parse(text.startsWith("\ufeff") ? text.substring(1) : text, handler);
    }

    public static Encoding findEncodingByName(String name) throws UnsupportedEncodingException {
        if (name == null) {
            return Encoding.UTF_8;
        }
        for (Encoding encoding : Encoding.values()) {
            if (encoding.charsetName().equalsIgnoreCase(name)) {
                return encoding;
            }
        }
        throw new UnsupportedEncodingException(name);
    }

    public static AttributeSet asAttributeSet(XmlPullParser parser) {
        if (parser instanceof AttributeSet attributes) {
            return attributes;
        }
        throw new NotSuppliedError("Xml.asAttributeSet is supplied only for the compiled XML of an APK");
    }
}
