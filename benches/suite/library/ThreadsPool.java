package library;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;
import support.Workload;

/** Short tasks on a fixed pool, which count in a ConcurrentHashMap, and then a parallel stream. */
public final class ThreadsPool implements Workload {
    private final ExecutorService pool = Executors.newFixedThreadPool(4, task -> {
        Thread thread = new Thread(task);
        thread.setDaemon(true);
        return thread;
    });

    @Override
    public long run() {
        ConcurrentHashMap<Integer, Integer> counts = new ConcurrentHashMap<>();
        List<CompletableFuture<Integer>> futures = new ArrayList<>();
        for (int i = 0; i < 1000; i++) {
            int number = i;
            CompletableFuture<Integer> square = CompletableFuture.supplyAsync(() -> number * number, pool);
            futures.add(square.thenApplyAsync(value -> counts.merge(value % 97, 1, Integer::sum), pool));
        }
        long sum = 0;
        for (CompletableFuture<Integer> future : futures) {
            sum += future.join();
        }
        return sum + IntStream.range(0, 10_000).parallel().map(i -> counts.getOrDefault(i % 97, 0)).sum();
    }
}
