package large;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import support.Workload;

/** Binds objects to UTF-8 JSON and back, and reads the same as a tree. */
public final class Jackson implements Workload {
    private final ObjectMapper mapper = new ObjectMapper();
    private final Order[] orders = Order.samples(100);

    @Override
    public long run() {
        try {
            byte[] json = mapper.writeValueAsBytes(orders);
            return Order.checksum(mapper.readValue(json, Order[].class)) + mapper.readTree(json).size();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
