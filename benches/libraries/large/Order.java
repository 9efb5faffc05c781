package large;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import support.Random;

/** The data that the binders, templates and databases work on. */
public final class Order {
    public long id;
    public String customer;
    public Status status;
    public boolean isGift;
    public List<Line> lines = new ArrayList<>();
    public Map<String, String> notes = new LinkedHashMap<>();

    public enum Status { OPEN, PAID, SENT }

    public static final class Line {
        public String article;
        public int count;
        public double price;
    }

    static Order[] samples(int count) {
        Random random = new Random(7);
        String[] words = random.words(300, 300);
        Order[] orders = new Order[count];
        for (int i = 0; i < count; i++) {
            Order order = new Order();
            order.id = 1_000_000L + i;
            order.customer = words[i % 37] + " " + words[random.below(20)];
            order.status = Status.values()[random.below(3)];
            order.isGift = random.below(4) == 0;
            for (int lines = 1 + random.below(5); lines > 0; lines--) {
                Line line = new Line();
                line.article = words[random.below(words.length)];
                line.count = 1 + random.below(9);
                line.price = random.below(20_000) / 100.0;
                order.lines.add(line);
            }
            order.notes.put("door", "\"" + words[random.below(words.length)] + "\" <left>");
            orders[i] = order;
        }
        return orders;
    }

    /** The same as maps and lists. */
    static List<Map<String, Object>> plainSamples(int count) {
        List<Map<String, Object>> maps = new ArrayList<>();
        for (Order order : samples(count)) {
            List<Map<String, Object>> lines = new ArrayList<>();
            for (Line line : order.lines) {
                Map<String, Object> map = new LinkedHashMap<>();
                map.put("article", line.article);
                map.put("count", line.count);
                map.put("price", line.price);
                lines.add(map);
            }
            Map<String, Object> map = new LinkedHashMap<>();
            map.put("id", order.id);
            map.put("customer", order.customer);
            map.put("gift", order.isGift);
            map.put("note", order.notes.get("door"));
            map.put("lines", lines);
            maps.add(map);
        }
        return maps;
    }

    static long checksum(Order[] orders) {
        long sum = 0;
        for (Order order : orders) {
            sum += order.id + order.customer.hashCode() + order.status.ordinal() + order.notes.hashCode();
            for (Line line : order.lines) {
                sum += line.article.length() + (long) (line.count * line.price);
            }
        }
        return sum;
    }
}
