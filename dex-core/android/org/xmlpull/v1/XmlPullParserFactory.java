package org.xmlpull.v1;

import java.util.HashMap;
import jdk.internal.android.TextXmlParser;
import jdk.internal.android.TextXmlSerializer;

/** Makes Android's parser and serializer. As there, the arguments that name other classes are ignored. */
public class XmlPullParserFactory {
    public static final String PROPERTY_NAME = "org.xmlpull.v1.XmlPullParserFactory";

    protected HashMap<String, Boolean> features = new HashMap<>();

    protected XmlPullParserFactory() {}

    public static XmlPullParserFactory newInstance() throws XmlPullParserException {
        return new XmlPullParserFactory();
    }

    public static XmlPullParserFactory newInstance(String classNames, Class<?> context) throws XmlPullParserException {
        return newInstance();
    }

    public void setFeature(String name, boolean state) throws XmlPullParserException {
        features.put(name, state);
    }

    public boolean getFeature(String name) {
        return features.getOrDefault(name, false);
    }

    public void setNamespaceAware(boolean isAware) {
        features.put(XmlPullParser.FEATURE_PROCESS_NAMESPACES, isAware);
    }

    public boolean isNamespaceAware() {
        return getFeature(XmlPullParser.FEATURE_PROCESS_NAMESPACES);
    }

    public void setValidating(boolean validates) {
        features.put(XmlPullParser.FEATURE_VALIDATION, validates);
    }

    public boolean isValidating() {
        return getFeature(XmlPullParser.FEATURE_VALIDATION);
    }

    public XmlPullParser newPullParser() throws XmlPullParserException {
        XmlPullParser parser = new TextXmlParser();
        for (String name : features.keySet()) {
            if (getFeature(name)) {
                parser.setFeature(name, true);
            }
        }
        return parser;
    }

    public XmlSerializer newSerializer() throws XmlPullParserException {
        return new TextXmlSerializer();
    }
}
