package library;

import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import support.Workload;

/** Copies an object field by field, as a binder does, and then calls its methods by reflection. */
public final class Reflection implements Workload {
    private static final int COPIES = 2_000;

    public static final class Order {
        private int quantity = 3;
        private long id = 1L << 40;
        private double price = 2.5;
        private boolean isPaid = true;
        private String item = "bolt";

        public int getQuantity() {
            return quantity;
        }

        public long total(int discount) {
            return (long) (quantity * price) - discount + item.length() + (isPaid ? id : 0);
        }
    }

    private final Order original = new Order();
    private final Field[] fields = Order.class.getDeclaredFields();
    private final Constructor<Order> constructor;
    private final Method quantity;
    private final Method total;

    public Reflection() throws ReflectiveOperationException {
        Field.setAccessible(fields, true);
        constructor = Order.class.getConstructor();
        quantity = Order.class.getMethod("getQuantity");
        total = Order.class.getMethod("total", int.class);
    }

    @Override
    public long run() {
        long sum = 0;
        try {
            for (int i = 0; i < COPIES; i++) {
                Order copy = constructor.newInstance();
                for (Field field : fields) {
                    field.set(copy, field.get(original));
                }
                sum += (Integer) quantity.invoke(copy) + (Long) total.invoke(copy, i & 63);
            }
        } catch (ReflectiveOperationException failure) {
            throw new IllegalStateException(failure);
        }
        return sum;
    }
}
