//! needs: jdk
import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;
import java.util.concurrent.locks.*;

public class Concurrent {
    volatile int counted;

    @SuppressWarnings("serial")
    static class Fibonacci extends RecursiveTask<Integer> {
        final int n;

        Fibonacci(int n) {
            this.n = n;
        }

        @Override
        protected Integer compute() {
            return n < 2 ? n : new Fibonacci(n - 1).fork().join() + new Fibonacci(n - 2).compute();
        }
    }

    public static void main(String[] args) throws Exception {
        ExecutorService pool = Executors.newFixedThreadPool(4);
        ConcurrentMap<Integer, LongAdder> tally = new ConcurrentHashMap<>();
        AtomicLongArray slots = new AtomicLongArray(2);
        AtomicIntegerFieldUpdater<Concurrent> updater = AtomicIntegerFieldUpdater.newUpdater(Concurrent.class, "counted");
        Concurrent shared = new Concurrent();
        Queue<Integer> queue = new ConcurrentLinkedQueue<>();
        NavigableSet<Integer> sorted = new ConcurrentSkipListSet<>();
        ReadWriteLock lock = new ReentrantReadWriteLock();
        CyclicBarrier barrier = new CyclicBarrier(4);
        int[] guarded = {0};
        List<Callable<Integer>> tasks = new ArrayList<>();
        for (int task = 0; task < 4; task++) {
            int id = task;
            tasks.add(() -> {
                barrier.await();
                for (int i = 0; i < 100; i++) {
                    tally.computeIfAbsent(i % 3, key -> new LongAdder()).increment();
                    slots.addAndGet(i & 1, i);
                    updater.incrementAndGet(shared);
                    queue.add(i);
                    sorted.add(i % 5 + ThreadLocalRandom.current().nextInt(1));
                    lock.writeLock().lock();
                    guarded[0]++;
                    lock.writeLock().unlock();
                }
                return id;
            });
        }
        for (Future<Integer> result : pool.invokeAll(tasks)) {
            System.out.print(result.get());
        }
        System.out.println(" " + tally + slots + shared.counted + " " + queue.size() + sorted + guarded[0]);
        System.out.println(CompletableFuture.supplyAsync(() -> 20, pool).thenCombine(CompletableFuture.supplyAsync(() -> 22), Integer::sum).join());
        System.out.println(CompletableFuture.runAsync(() -> { throw new IllegalStateException("x"); }).handle((none, failure) -> failure).get());

        BlockingQueue<String> handOver = new SynchronousQueue<>();
        ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
        timer.schedule(() -> { handOver.put("later"); return null; }, 5, TimeUnit.MILLISECONDS);
        System.out.println(handOver.take() + " " + handOver.poll(1, TimeUnit.MILLISECONDS) + " " + new Semaphore(1).tryAcquire(2));
        timer.shutdown();
        CountDownLatch started = new CountDownLatch(1);
        Future<String> blocked = pool.submit(() -> { started.countDown(); return new LinkedBlockingQueue<String>().take(); });
        started.await();
        pool.shutdownNow();
        try {
            blocked.get();
        } catch (ExecutionException expected) {
            System.out.println(expected.getCause() + " " + pool.awaitTermination(1, TimeUnit.MINUTES));
        }
        System.out.println(new ForkJoinPool(2).invoke(new Fibonacci(10)) + " " + new AtomicReference<>("a").updateAndGet(s -> s + "b"));
        StampedLock stamped = new StampedLock();
        System.out.println(stamped.validate(stamped.tryOptimisticRead()) + " " + new AtomicBoolean().compareAndSet(false, true) + " " + new Phaser(1).arrive());
    }
}
