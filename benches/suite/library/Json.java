package library;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import support.Random;
import support.Workload;

/** Parses JSON into collections, and prints it again. */
public final class Json implements Workload {
    private final String text;
    private int at;

    public Json() {
        Random random = new Random(27);
        List<Object> records = new ArrayList<>();
        for (String name : random.words(800, 800)) {
            Map<String, Object> record = new LinkedHashMap<>();
            record.put("name", name);
            record.put("id", (long) random.next());
            record.put("active", random.below(2) == 0);
            record.put("tags", List.of(random.words(3, 50)));
            records.add(record);
        }
        text = print(records, new StringBuilder()).toString();
    }

    private Object parse() {
        int start = at;
        switch (text.charAt(at++)) {
            case '{':
                Map<Object, Object> members = new LinkedHashMap<>();
                do {
                    Object key = parse();
                    at++;
                    members.put(key, parse());
                } while (text.charAt(at++) == ',');
                return members;
            case '[':
                List<Object> items = new ArrayList<>();
                do {
                    items.add(parse());
                } while (text.charAt(at++) == ',');
                return items;
            case '"':
                at = text.indexOf('"', at) + 1;
                return text.substring(start + 1, at - 1);
            default:
                while (Character.isLetterOrDigit(text.charAt(at))) {
                    at++;
                }
                String token = text.substring(start, at);
                return Character.isDigit(token.charAt(0)) ? Long.valueOf(token) : Boolean.valueOf(token);
        }
    }

    private static StringBuilder print(Object value, StringBuilder out) {
        if (value instanceof Map<?, ?> members) {
            char separator = '{';
            for (Map.Entry<?, ?> member : members.entrySet()) {
                print(member.getKey(), out.append(separator)).append(':');
                print(member.getValue(), out);
                separator = ',';
            }
            return out.append('}');
        }
        if (value instanceof List<?> items) {
            char separator = '[';
            for (Object item : items) {
                print(item, out.append(separator));
                separator = ',';
            }
            return out.append(']');
        }
        return value instanceof String ? out.append('"').append(value).append('"') : out.append(value);
    }

    @Override
    public long run() {
        at = 0;
        return print(parse(), new StringBuilder()).toString().hashCode();
    }
}
