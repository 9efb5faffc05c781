package java.lang;

import java.lang.ref.WeakReference;
import java.util.function.Supplier;

/** A variable of which each thread has its own value. */
public class ThreadLocal<T> {
    private static int created;

    /** Consecutive, so that the variables of a program rarely share a bucket. */
    final int serial = nextSerial();

    public ThreadLocal() {}

    private static synchronized int nextSerial() {
        return created++;
    }

    public static <S> ThreadLocal<S> withInitial(Supplier<? extends S> supplier) {
        Checks.notNull(supplier);
        return new ThreadLocal<S>() {
            @Override
            protected S initialValue() {
                return supplier.get();
            }
        };
    }

    protected T initialValue() {
        return null;
    }

    public T get() {
        return get(Thread.currentThread());
    }

    @SuppressWarnings("unchecked")
    private T get(Thread thread) {
        Entry entry = mapOf(thread).find(this);
        if (entry != null) {
            return (T) entry.value;
        }
        T value = initialValue();
        mapOf(thread).put(this, value);
        return value;
    }

    public void set(T value) {
        mapOf(Thread.currentThread()).put(this, value);
    }

    public void remove() {
        mapOf(Thread.currentThread()).remove(this);
    }

    /** Whether the current thread has a value. */
    boolean isPresent() {
        return mapOf(Thread.currentThread()).find(this) != null;
    }

    ThreadLocalMap mapOf(Thread thread) {
        if (thread.threadLocals == null) {
            thread.threadLocals = new ThreadLocalMap();
        }
        return thread.threadLocals;
    }

    /** What a new thread starts with; only inheritable variables are asked. */
    T childValue(T parentValue) {
        return parentValue;
    }

    private static final class Entry extends WeakReference<ThreadLocal<?>> {
        Object value;
        Entry next;

        Entry(ThreadLocal<?> key, Object value) {
            super(key);
            this.value = value;
        }
    }

    /** One thread's values, in a chained hash table that sheds collected variables whenever it fills. */
    static final class ThreadLocalMap {
        private Entry[] buckets = new Entry[16];
        private int size;

        Entry find(ThreadLocal<?> key) {
            Entry entry = buckets[key.serial & buckets.length - 1];
            while (entry != null && !entry.refersTo(key)) {
                entry = entry.next;
            }
            return entry;
        }

        void put(ThreadLocal<?> key, Object value) {
            Entry entry = find(key);
            if (entry != null) {
                entry.value = value;
                return;
            }
            if (size >= buckets.length) {
                rebuild();
            }
            link(key, new Entry(key, value));
        }

        void remove(ThreadLocal<?> key) {
            int index = key.serial & buckets.length - 1;
            Entry before = null;
            for (Entry entry = buckets[index]; entry != null; entry = entry.next) {
                if (!entry.refersTo(key) && !entry.refersTo(null)) {
                    before = entry;
                    continue;
                }
                size--;
                if (before == null) {
                    buckets[index] = entry.next;
                } else {
                    before.next = entry.next;
                }
            }
        }

        private void link(ThreadLocal<?> key, Entry entry) {
            int index = key.serial & buckets.length - 1;
            entry.next = buckets[index];
            buckets[index] = entry;
            size++;
        }

        private Entry[] entries() {
            Entry[] all = new Entry[size];
            int count = 0;
            for (Entry entry : buckets) {
                for (; entry != null; entry = entry.next) {
                    all[count++] = entry;
                }
            }
            return all;
        }

        private void rebuild() {
            Entry[] all = entries();
            int live = 0;
            for (Entry entry : all) {
                live += entry.refersTo(null) ? 0 : 1;
            }
            buckets = new Entry[Math.max(16, Integer.highestOneBit(live) * 4)];
            size = 0;
            for (Entry entry : all) {
                ThreadLocal<?> key = entry.get();
                if (key != null) {
                    link(key, entry);
                }
            }
        }

        @SuppressWarnings("unchecked")
        ThreadLocalMap forChild() {
            ThreadLocalMap child = new ThreadLocalMap();
            for (Entry entry : entries()) {
                ThreadLocal<Object> key = (ThreadLocal<Object>) entry.get();
                if (key != null) {
                    child.put(key, key.childValue(entry.value));
                }
            }
            return child;
        }
    }
}
