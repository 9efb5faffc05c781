import com.google.gson.*;
import com.google.gson.annotations.SerializedName;
import com.google.gson.reflect.TypeToken;
import java.math.BigDecimal;
import java.util.*;

/** Binds orders to JSON and back, by reflection. It also runs after R8, with the rules in gson.pro. */
public class GsonWork {
    enum State {
        @SerializedName("open") OPEN,
        @SerializedName("sent") SENT
    }

    /** It has no constructor that Gson can call, so Gson makes it with Unsafe. DEX sorts fields by name. */
    static class Order {
        @SerializedName("id") final long id;
        @SerializedName("notes") Map<String, List<String>> notes = new TreeMap<>();
        @SerializedName("parent") Order parent;
        @SerializedName("price") BigDecimal price;
        @SerializedName("state") State state;
        @SerializedName("weights") double[] weights;

        Order(long id) {
            this.id = id;
        }
    }

    public static void main(String[] args) {
        Random random = new Random(3);
        List<Order> orders = new ArrayList<>();
        for (int i = 0; i < 3000; i++) {
            Order order = new Order(random.nextLong());
            order.state = State.values()[i % 2];
            order.price = BigDecimal.valueOf(random.nextInt(100_000), 2);
            order.weights = new double[] {random.nextInt(1000) / 8.0, -i};
            order.notes.put("k" + i % 7, Arrays.asList("<\"quoted\">\n", null));
            order.parent = i % 4 == 0 ? null : orders.get(i - 1);
            orders.add(order);
        }
        Gson gson = new Gson();
        String json = gson.toJson(orders);
        List<Order> read = gson.fromJson(json, new TypeToken<List<Order>>() {}.getType());
        System.out.println(json.length() + " " + json.hashCode() + " " + gson.toJson(read).equals(json));
        System.out.println(new GsonBuilder().setPrettyPrinting().serializeNulls().create().toJson(read.get(1)));
        System.out.println(JsonParser.parseString(json).getAsJsonArray().get(2999).getAsJsonObject().get("price").getAsBigDecimal());
        System.out.println(gson.fromJson("{a: [1, true, {b: null}], 'c': 1e3}", Map.class));
        try {
            gson.fromJson("{\"id\": [1]}", Order.class);
        } catch (JsonSyntaxException expected) {
            System.out.println(expected.getCause().getMessage());
        }
    }
}
