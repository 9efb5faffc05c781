import android.util.*;
import java.io.*;
import org.xmlpull.v1.*;

public class Formats extends Checks {
    static int run() throws Exception {
        parsing();
        sax();
        serializing();
        json();
        ByteArrayOutputStream encoded = new ByteArrayOutputStream();
        try (OutputStream out = new Base64OutputStream(encoded, Base64.DEFAULT)) {
            out.write(new byte[100]);
        }
        check(Base64.encodeToString(new byte[100], Base64.DEFAULT), encoded);
        check("100", new Base64InputStream(new ByteArrayInputStream(encoded.toByteArray()), 0).read(new byte[200]));
        return count;
    }

    static XmlPullParser plain(String text) throws Exception {
        XmlPullParser parser = XmlPullParserFactory.newInstance().newPullParser();
        parser.setInput(new StringReader(text));
        return parser;
    }

    static XmlPullParser aware(String text, String charset) throws Exception {
        XmlPullParser parser = Xml.newPullParser();
        parser.setInput(new ByteArrayInputStream(text.getBytes(charset)), null);
        return parser;
    }

    static String events(XmlPullParser parser) throws Exception {
        StringBuilder seen = new StringBuilder();
        for (int event = parser.next(); event != XmlPullParser.END_DOCUMENT; event = parser.next()) {
            if (event == XmlPullParser.START_TAG) seen.append("(" + parser.getNamespace() + parser.getName() + " " + parser.getAttributeValue(null, "value"));
            else seen.append(event == XmlPullParser.END_TAG ? ")" : parser.getText());
        }
        return seen.toString();
    }

    static void parsing() throws Exception {
        check("(map null(int 7)a & b)", events(plain("<map><int name='n' value='7'/>a &amp; b</map>")));
        check("(a x y1<\n2A)", events(plain("<?xml version='1.0'?>\n<!-- c --><a value='x\r\ny'>1<![CDATA[<]]>\r\n<?p?>2&#x41;</a>\n")));
        check("(u:a null(v:b \u00e9))", events(aware("<?xml version='1.0' encoding='ISO-8859-1'?><a xmlns='u:'><p:b xmlns:p='v:' p:value='\u00e9'/></a>", "ISO-8859-1")));
        check("(a d(b null)t)", events(aware("<!DOCTYPE a [<!ENTITY e '<b/>t'><!ATTLIST a value CDATA 'd'>]><a>&e;</a>", "UTF-16")));
        fails("XmlPullParserException: expected: /a read: b (position:END_TAG </b>@1:8", () -> events(plain("<a></b>")));
        fails("XmlPullParserException: unresolved: &e;", () -> events(plain("<a>&e;</a>")));
        fails("XmlPullParserException: Unexpected token", () -> events(plain("text")));
        fails("XmlPullParserException: undefined prefix: p", () -> events(aware("<p:a/>", "UTF-8")));
        XmlPullParser parser = plain("<a> <b>text</b><!--c-->&lt;</a>");
        parser.nextTag();
        parser.nextTag();
        check("text 2 9 c 6 lt <", parser.nextText(), parser.getDepth(), parser.nextToken(), parser.getText(), parser.nextToken(), parser.getName(), parser.getText());
    }

    static void sax() throws Exception {
        StringBuilder seen = new StringBuilder();
        org.xml.sax.ContentHandler handler = new org.xml.sax.helpers.DefaultHandler() {
            @Override public void startElement(String namespace, String name, String written, org.xml.sax.Attributes attributes) {
                seen.append(namespace + name + " " + written + " " + attributes.getValue("k") + " ");
            }

            @Override public void characters(char[] text, int start, int length) { seen.append(text, start, length); }
        };
        Xml.parse("<p:a xmlns:p='u:' k='v'>t&amp;</p:a>", handler);
        check("u:a p:a v t&", seen);
        fails("SAXParseException", () -> { Xml.parse("<a>", handler); return null; });
    }

    static void serializing() throws Exception {
        StringWriter text = new StringWriter();
        XmlSerializer out = Xml.newSerializer();
        out.setOutput(text);
        out.startDocument("UTF-8", true);
        out.setFeature("http://xmlpull.org/v1/doc/features.html#indent-output", true);
        out.setPrefix("p", "u:");
        out.startTag("u:", "a").attribute("v:", "q", "\"\n");
        out.startTag(null, "b").endTag(null, "b").startTag(null, "c").text("<\u00e9");
        out.endDocument();
        check("<?xml version='1.0' encoding='UTF-8' standalone='yes' ?>\r\n<p:a n0:q='\"&#10;' xmlns:p=\"u:\" xmlns:n0=\"v:\">"
                + "\r\n  <b />\r\n  <c>&lt;\u00e9</c>\r\n</p:a>", text);
    }

    static void json() throws Exception {
        StringWriter text = new StringWriter();
        try (JsonWriter out = new JsonWriter(text)) {
            out.setIndent(" ");
            out.beginObject().name("a\n").beginArray().value(1.0).nullValue().beginObject().endObject().endArray().name("b").value(true).endObject();
        }
        check("{\n \"a\\n\": [\n  1.0,\n  null,\n  {}\n ],\n \"b\": true\n}", text);
        JsonReader in = new JsonReader(new StringReader(text.toString()));
        in.beginObject();
        check("a\n", in.nextName());
        in.beginArray();
        check("1 NULL", in.nextInt(), in.peek());
        fails("IllegalStateException: Expected a string but was NULL", in::nextString);
        in.skipValue();
        in.skipValue();
        in.endArray();
        check("b true false", in.nextName(), in.nextBoolean(), in.hasNext());
        JsonReader loose = new JsonReader(new StringReader("[/* c */ word]"));
        loose.beginArray();
        fails("MalformedJsonException: Use JsonReader.setLenient(true)", loose::peek);
    }
}
