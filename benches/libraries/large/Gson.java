package large;

import support.Workload;

/** Binds objects to JSON and back, by reflection. */
public final class Gson implements Workload {
    private final com.google.gson.Gson gson = new com.google.gson.Gson();
    private final Order[] orders = Order.samples(100);

    @Override
    public long run() {
        return Order.checksum(gson.fromJson(gson.toJson(orders), Order[].class));
    }
}
