package jdk.internal.android;

import android.util.TypedValue;
import java.util.ArrayList;
import java.util.List;
import org.xmlpull.v1.XmlPullParser;

/** An element of a binary XML file. */
public final class Element {
    /** The resource {@code id} defines the attribute, or is 0. {@code raw} is null if only the value was kept. */
    public record Attribute(String namespace, String name, int id, String raw, TypedValue value) {}

    public final Element parent;
    /** Null for a text. */
    public final String name;
    public final List<Attribute> attributes = new ArrayList<>();
    public final List<Element> children = new ArrayList<>();
    public String namespace = "";
    public String text;
    public int line;

    private Element(Element parent, String name) {
        this.parent = parent;
        this.name = name;
        if (parent != null) {
            parent.children.add(this);
        }
    }

    /** The root of a file in the APK, or null if there is no such file. */
    public static Element read(String path) {
        int[] codes = Apk.xmlEvents(path);
        return codes == null ? null : new Decoder(codes, Apk.xmlStrings(path)).root();
    }

    /** The value of the attribute that this resource defines, or null. */
    public TypedValue value(int id) {
        for (Attribute attribute : attributes) {
            if (attribute.id == id && attribute.value.type != TypedValue.TYPE_NULL) {
                return attribute.value;
            }
        }
        return null;
    }

    public List<Element> childrenNamed(String wanted) {
        List<Element> found = new ArrayList<>();
        for (Element child : children) {
            if (wanted.equals(child.name)) {
                found.add(child);
            }
        }
        return found;
    }

    private static final class Decoder {
        private final int[] codes;
        private final String[] strings;
        private int at;

        Decoder(int[] codes, String[] strings) {
            this.codes = codes;
            this.strings = strings;
        }

        Element root() {
            at++;
            Element root = start(null);
            Element open = root;
            while (open != null) {
                switch (codes[at++]) {
                    case XmlPullParser.START_TAG -> open = start(open);
                    case XmlPullParser.TEXT -> new Element(open, null).text = string("");
                    default -> open = open.parent;
                }
            }
            return root;
        }

        private Element start(Element parent) {
            int line = codes[at++];
            String namespace = string("");
            Element element = new Element(parent, string(""));
            element.line = line;
            element.namespace = namespace;
            for (int left = codes[at++]; left > 0; left--) {
                element.attributes.add(new Attribute(string(""), string(""), codes[at++], string(null), value()));
            }
            return element;
        }

        private TypedValue value() {
            TypedValue value = new TypedValue();
            value.type = codes[at++];
            value.data = codes[at++];
            if (value.type == TypedValue.TYPE_STRING) {
                value.string = strings[value.data];
            }
            return value;
        }

        private String string(String ifAbsent) {
            int index = codes[at++];
            return index < 0 ? ifAbsent : strings[index];
        }
    }
}
