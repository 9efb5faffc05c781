package large;

import java.util.List;
import java.util.Map;
import org.yaml.snakeyaml.Yaml;
import support.Workload;

/** Writes and parses YAML. */
public final class SnakeYaml implements Workload {
    private final Yaml yaml = new Yaml();
    private final List<Map<String, Object>> orders = Order.plainSamples(20);

    @Override
    public long run() {
        Object parsed = yaml.load(yaml.dump(orders));
        return parsed.hashCode();
    }
}
