package large;

import org.jsoup.nodes.Document;
import support.Workload;

/** Parses markup, searches it and writes it out. */
public final class Jsoup implements Workload {
    private final String html;

    public Jsoup() {
        StringBuilder page = new StringBuilder("<!doctype html><title>Orders</title>");
        for (Order order : Order.samples(40)) {
            page.append("<div class='order ").append(order.status).append("' id=o").append(order.id).append('>');
            page.append("<h2><a href=\"/orders?id=1&amp;v=2\">").append(order.customer).append("</a></h2><table>");
            for (Order.Line line : order.lines) {
                page.append("<tr><td>").append(line.article).append("<td><b>").append(line.count).append("</b> &times;");
            }
            page.append("</table></div>\n");
        }
        html = page.toString();
    }

    @Override
    public long run() {
        Document document = org.jsoup.Jsoup.parse(html);
        int found = document.select("div.PAID td > b, a[href*=orders]").size();
        return found + document.text().hashCode() + document.outerHtml().hashCode();
    }
}
