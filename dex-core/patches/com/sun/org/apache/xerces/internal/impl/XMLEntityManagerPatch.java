package com.sun.org.apache.xerces.internal.impl;

import com.sun.org.apache.xerces.internal.xni.parser.XMLInputSource;
import java.io.IOException;
import java.io.StringReader;
import java.net.URL;
import javax.xml.catalog.CatalogFeatures;
import javax.xml.catalog.CatalogManager;
import javax.xml.catalog.CatalogResolver;
import jdk.internal.vm.OnlyOn;

/**
 * Android's DOM and SAX parsers do not open the DTD or the external entities that a document names, so an app parses a
 * property list or XHTML with no network. Here one that cannot be opened is empty. One that can is still read, since
 * programs for the desktop need their local DTDs.
 */
final class XMLEntityManagerPatch {
    /** The parser's name for the entity that is the document itself. */
    private static final String DOCUMENT = "[xml]";

    private XMLEntityManagerPatch() {}

    public static String setupCurrentEntity(Object self, boolean isReference, String name, XMLInputSource source, boolean isLiteral,
            boolean isExternal) throws IOException {
        boolean isOpen = source.getByteStream() != null || source.getCharacterStream() != null;
        if (!isOpen && !name.equals(DOCUMENT)) {
            open(source);
        }
        return call_setupCurrentEntity(self, isReference, name, source, isLiteral, isExternal);
    }

    private static void open(XMLInputSource source) {
        try {
            String address = call_expandSystemId(source.getSystemId(), source.getBaseSystemId(), false);
            if (address != null && isLocal(address)) {
                source.setByteStream(new URL(address).openStream());
                return;
            }
        } catch (IOException | SecurityException unreadable) {
            // It is empty, like one on the network.
        }
        source.setCharacterStream(new StringReader(""));
    }

    private static boolean isLocal(String address) {
        return address.startsWith("file:") || address.startsWith("jar:file:");
    }

    /** Newer JDKs have copies of well-known DTDs, and Android has none. So their catalog is replaced by an empty one. */
    @OnlyOn(25)
    public static void initJdkCatalogResolver(Object self) {
        CatalogFeatures lenient = CatalogFeatures.builder().with(CatalogFeatures.Feature.RESOLVE, "continue").build();
        set_fDefCR(self, CatalogManager.catalogResolver(lenient));
    }

    @OnlyOn(25)
    private static native void set_fDefCR(Object self, CatalogResolver resolver);

    private static native String call_expandSystemId(String systemId, String base, boolean isStrict) throws IOException;

    private static native String call_setupCurrentEntity(Object self, boolean isReference, String name, XMLInputSource source,
            boolean isLiteral, boolean isExternal) throws IOException;
}
