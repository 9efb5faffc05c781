package large;

import freemarker.template.Configuration;
import freemarker.template.Template;
import freemarker.template.TemplateException;
import java.io.IOException;
import java.io.StringWriter;
import java.util.Locale;
import java.util.Map;
import support.Workload;

/** A template engine, with escaping and formatted numbers. */
public final class FreeMarker implements Workload {
    private static final String SOURCE = """
            <#macro cell text><td>${text?html}</td></#macro>
            <#list orders as order>
            <h2 class="${order?item_parity}">${order.id?c}: ${order.customer?capitalize}</h2>
            <#if order.gift><p>${order.note?html}</p></#if>
            <#list order.lines as line>
            <tr><@cell text=line.article?upper_case/><td>${line.count}</td><td>${line.price?string("0.00")}</td></tr>
            </#list>
            </#list>""";

    private final Map<String, Object> model = Map.of("orders", Order.plainSamples(60));
    private final Template template;

    public FreeMarker() throws IOException {
        Configuration configuration = new Configuration(Configuration.VERSION_2_3_31);
        configuration.setLocale(Locale.US);
        template = new Template("orders", SOURCE, configuration);
    }

    @Override
    public long run() {
        StringWriter page = new StringWriter();
        try {
            template.process(model, page);
        } catch (IOException | TemplateException e) {
            throw new IllegalStateException(e);
        }
        return page.toString().hashCode();
    }
}
