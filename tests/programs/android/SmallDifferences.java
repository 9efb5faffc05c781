//! needs: jdk
//! flags: --dir .
//! skip: deopt checked interp-gc jit-gc: slow, for all that the JDK loads
import java.io.*;
import java.nio.file.*;
import java.util.*;
import java.util.concurrent.*;
import java.util.zip.*;

/** Properties, files and utilities, where Android's differ from OpenJDK's. */
public class SmallDifferences {
    public static void main(String[] args) throws Exception {
        System.setProperty("java.vendor", "another");
        show(() -> System.getProperty("java.vendor")); //> The Android Project
        File own = new File(System.getProperty("java.class.path"));
        show(() -> own.getName() + " " + own.isFile()); //> SmallDifferences.dex true
        show(() -> Integer.parseInt(null)); //> NumberFormatException: s == null

        Files.createFile(Paths.get("plain"));
        show(() -> Files.exists(Paths.get("plain/.")) + " " + new File("plain/.").exists() + " " + new File("", "plain")); //> false false plain
        show(() -> new FileInputStream("absent")); //> FileNotFoundException: absent: open failed: ENOENT (No such file or directory)
        System.setProperty("java.io.tmpdir", ".");
        show(() -> File.createTempFile("abc", null).getParent()); //> .

        show(() -> removeInLoop("c")); //> [a, b]
        show(() -> removeInLoop("b")); //> ConcurrentModificationException: null
        show(() -> Arrays.asList("a").toArray().getClass().getSimpleName()); //> String[]
        show(() -> new Random(1).ints(1, 0, 16).sum() == new Random(1).nextInt(16)); //> true

        ThreadPoolExecutor pool = new ThreadPoolExecutor(1, 1, 0, TimeUnit.SECONDS, new LinkedBlockingQueue<>());
        pool.setCorePoolSize(2);
        show(() -> pool.getCorePoolSize() + " " + pool.getMaximumPoolSize()); //> 2 1

        Observable restless = new Observable() {
            @Override
            public boolean hasChanged() {
                return true;
            }
        };
        restless.addObserver((source, news) -> System.out.println(news));
        restless.notifyObservers("told"); //> told

        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            ZipEntry entry = new ZipEntry("a");
            entry.setMethod(ZipEntry.STORED);
            entry.setSize(0);
            entry.setCrc(0);
            zip.putNextEntry(entry);
        }
        ZipInputStream zip = new ZipInputStream(new ByteArrayInputStream(bytes.toByteArray()));
        show(() -> zip.getNextEntry() + " " + zip.available()); //> a 0

        Class<?> runtime = Class.forName("dalvik.system.VMRuntime");
        runtime.getMethod("setTargetSdkVersion", int.class).invoke(runtime.getMethod("getRuntime").invoke(null), 33);
        show(() -> UUID.fromString("00000000-0000-0000-0000-0000000000001")); //> 00000000-0000-0000-0000-000000000001
        show(() -> new PriorityQueue<Object>().add(new Object())); //> true
    }

    static List<String> removeInLoop(String unwanted) {
        List<String> list = new ArrayList<>(List.of("a", "b", "c"));
        for (String element : list) {
            if (element.equals(unwanted)) {
                list.remove(element);
            }
        }
        return list;
    }

    interface Body {
        Object run() throws Exception;
    }

    static void show(Body body) {
        try {
            System.out.println(body.run());
        } catch (Exception thrown) {
            System.out.println(thrown.getClass().getSimpleName() + ": " + String.valueOf(thrown.getMessage()).split("\n")[0]);
        }
    }
}
