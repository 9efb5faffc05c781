package android.util;

import java.io.UnsupportedEncodingException;
import jdk.internal.android.NotSuppliedError;
import jdk.internal.android.TextXmlParser;
import jdk.internal.android.TextXmlSerializer;
import org.xmlpull.v1.XmlPullParser;
import org.xmlpull.v1.XmlPullParserException;
import org.xmlpull.v1.XmlSerializer;

/** The ways to Android's pull parser and serializer. */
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
