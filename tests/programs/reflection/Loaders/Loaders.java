import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

//! needs: jdk
//! args: {area}/Loaders.separate.dex
//! flags: --dir {area} --dir .
//! skip: interp-gc jit-gc: writing an archive allocates too often
/** Android's loaders, and loaders written in Java. They are named by reflection, since javac does not know them. */
public class Loaders {
    static ClassLoader make(String kind, Class<?>[] types, Object... args) throws Exception {
        return (ClassLoader) Class.forName("dalvik.system." + kind).getConstructor(types).newInstance(args);
    }

    static ClassLoader path(String path, ClassLoader parent) throws Exception {
        return make("PathClassLoader", new Class<?>[] {String.class, ClassLoader.class}, path, parent);
    }

    static Class<?> run(ClassLoader loader) throws Exception {
        Class<?> plugin = Class.forName("Plugin", true, loader);
        ((Runnable) plugin.getConstructor().newInstance()).run();
        return plugin;
    }

    public static void main(String[] args) throws Exception {
        ClassLoader own = Loaders.class.getClassLoader();
        ClassLoader first = path(args[0], own);
        byte[] dex = Files.readAllBytes(Path.of(args[0]));
        ClassLoader second = make("InMemoryDexClassLoader", new Class<?>[] {ByteBuffer.class, ClassLoader.class}, ByteBuffer.wrap(dex), own);
        System.out.println(run(first) == run(second));
        //> run 1
        //> run 1
        //> false
        System.out.println(run(path(args[0], first)).getClassLoader() == first);
        //> run 2
        //> true

        ClassLoader logging = new ClassLoader(second) {
            @Override
            protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
                if (name.startsWith("Pl")) {
                    System.out.println("asked for " + name);
                }
                return super.loadClass(name, resolve);
            }
        };
        run(logging);
        run(logging);
        //> asked for Plugin
        //> run 2
        //> run 3
        try {
            Class.forName("Plain", false, logging); //> asked for Plain
        } catch (ClassNotFoundException missing) {
            System.out.println(missing.getMessage()); //> Plain
        }

        ByteArrayOutputStream archive = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(archive)) {
            zip.putNextEntry(new ZipEntry("classes.dex"));
            zip.write(dex);
            zip.putNextEntry(new ZipEntry("assets/note.txt"));
            zip.write("from the archive".getBytes());
        }
        Files.write(Path.of("plugin.apk"), archive.toByteArray());
        Class<?>[] types = {String.class, String.class, String.class, ClassLoader.class};
        Class<?> packed = run(make("DexClassLoader", types, "absent.apk:plugin.apk", null, null, null)); //> run 1
        System.out.println(new String(packed.getResourceAsStream("assets/note.txt").readAllBytes())); //> from the archive
        java.net.URL note = packed.getResource("/assets/note.txt");
        System.out.println(note.toString().replace(Path.of("").toAbsolutePath().toString(), "")); //> jar:file:/plugin.apk!/assets/note.txt
        java.net.JarURLConnection connection = (java.net.JarURLConnection) note.openConnection();
        java.util.jar.JarFile jar = connection.getJarFile();
        System.out.println(jar.stream().toList() + " " + jar.isMultiRelease()); //> [classes.dex, assets/note.txt] false
        System.out.println(connection.getJarEntry().getSize() + " " + (connection.getJarEntry().getTime() > 1e12)); //> 16 true
        System.out.println(packed.getResource("absent.txt")); //> null
        try {
            path("/plugin.dex", own);
        } catch (java.lang.reflect.InvocationTargetException refused) {
            System.out.println(refused.getCause().getClass()); //> class java.lang.SecurityException
        }
    }
}
