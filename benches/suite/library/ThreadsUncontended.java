package library;

import java.util.Hashtable;
import java.util.Vector;
import support.Workload;

/** One thread uses synchronised collections, from inside a lock whose object also has a hash. */
public final class ThreadsUncontended implements Workload {
    private final Vector<Integer> list = new Vector<>();
    private final Hashtable<Object, Integer> table = new Hashtable<>();

    private synchronized int note(int number) {
        list.add(number & 127);
        table.put(number & 63, size());
        return table.get(this);
    }

    private synchronized int size() {
        return list.size() & 127;
    }

    @Override
    public long run() {
        list.clear();
        table.put(this, 3);
        long sum = 0;
        for (int i = 0; i < 5000; i++) {
            sum += note(i) + list.get(i / 2);
        }
        return sum;
    }
}
