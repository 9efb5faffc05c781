package large;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import org.apache.xerces.parsers.DOMParser;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import support.Workload;

/** Parses XML into a tree, and walks it. */
public final class Xerces implements Workload {
    private final DOMParser parser = new DOMParser();
    private final byte[] xml;

    public Xerces() {
        StringBuilder text = new StringBuilder("<orders xmlns='urn:orders'>");
        for (Order order : Order.samples(200)) {
            text.append("<order id='").append(order.id).append("'><by>").append(order.customer).append("</by>\n");
            for (Order.Line line : order.lines) {
                text.append("<line count='").append(line.count).append("'>").append(line.article).append("&#233;</line>");
            }
            text.append("</order>\n");
        }
        xml = text.append("</orders>").toString().getBytes(StandardCharsets.UTF_8);
    }

    @Override
    public long run() {
        try {
            parser.parse(new InputSource(new ByteArrayInputStream(xml)));
        } catch (IOException | SAXException e) {
            throw new IllegalStateException(e);
        }
        NodeList lines = parser.getDocument().getElementsByTagName("line");
        long sum = 0;
        for (int i = 0, count = lines.getLength(); i < count; i++) {
            Element line = (Element) lines.item(i);
            sum += Integer.parseInt(line.getAttribute("count")) + line.getTextContent().hashCode();
        }
        return sum;
    }
}
