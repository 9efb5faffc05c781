package jdk.internal.android;

import java.io.IOException;
import org.xmlpull.v1.XmlPullParser;
import org.xmlpull.v1.XmlPullParserException;

/** The methods of a pull parser that follow from the others. */
public abstract class PullParser implements XmlPullParser {
    protected PullParser() {}

    @Override
    public void require(int type, String namespace, String name) throws XmlPullParserException, IOException {
        boolean hasNamespace = namespace == null || namespace.equals(getNamespace());
        boolean hasName = name == null || name.equals(getName());
        if (type != getEventType() || !hasNamespace || !hasName) {
            throw new XmlPullParserException("expected: " + TYPES[type] + " {" + namespace + "}" + name, this, null);
        }
    }

    @Override
    public String nextText() throws XmlPullParserException, IOException {
        if (getEventType() != START_TAG) {
            throw new XmlPullParserException("precondition: START_TAG", this, null);
        }
        String text = "";
        if (next() == TEXT) {
            text = getText();
            next();
        }
        if (getEventType() != END_TAG) {
            throw new XmlPullParserException("END_TAG expected", this, null);
        }
        return text;
    }

    @Override
    public int nextTag() throws XmlPullParserException, IOException {
        if (next() == TEXT && isWhitespace()) {
            next();
        }
        int type = getEventType();
        if (type != START_TAG && type != END_TAG) {
            throw new XmlPullParserException("unexpected type", this, null);
        }
        return type;
    }

    @Override
    public char[] getTextCharacters(int[] startAndLength) {
        String text = getText();
        startAndLength[0] = text == null ? -1 : 0;
        startAndLength[1] = text == null ? -1 : text.length();
        return text == null ? null : text.toCharArray();
    }

    @Override
    public String getAttributeType(int index) {
        return "CDATA";
    }

    @Override
    public boolean isAttributeDefault(int index) {
        return false;
    }
}
