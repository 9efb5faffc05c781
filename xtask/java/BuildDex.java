import com.android.tools.r8.CompilationFailedException;
import com.android.tools.r8.D8;
import com.android.tools.r8.D8Command;
import com.android.tools.r8.origin.Origin;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.jf.dexlib2.Opcodes;
import org.jf.dexlib2.dexbacked.DexBackedDexFile;
import org.jf.dexlib2.iface.ClassDef;
import org.jf.dexlib2.writer.io.FileDataStore;
import org.jf.dexlib2.writer.pool.DexPool;
import org.jf.smali.Smali;
import org.jf.smali.SmaliOptions;

/**
 * Runs javac, D8 and smali on many programs in one JVM, for {@code cargo xtask fixtures}.
 *
 * <p>The argument is a file of {@code KEY VALUE} lines. {@code build FOLDER} builds what the lines before it describe,
 * leaving {@code classes/}, {@code main.dex} and perhaps {@code separate.dex} there. A program that does not compile
 * leaves no {@code main.dex}.
 */
public final class BuildDex {
    /** The first API level with every opcode. */
    private static final int SMALI_API = 28;

    private final Map<String, List<String>> values = new HashMap<>();

    public static void main(String[] args) throws IOException {
        if (Runtime.version().feature() != 17) {
            System.err.println("the committed DEX files are built with JDK 17, but this is " + Runtime.version());
            System.exit(1);
        }
        BuildDex job = new BuildDex();
        for (String line : Files.readAllLines(Path.of(args[0]))) {
            String[] words = line.split(" ", 2);
            if (!words[0].equals("build")) {
                job.get(words[0]).add(words[1]);
                continue;
            }
            try {
                job.build(Path.of(words[1]));
            } catch (CompilationFailedException | IOException | RuntimeException e) {
                System.err.println(job.get("source") + ": " + e);
            }
            job = new BuildDex();
        }
    }

    private List<String> get(String key) {
        return values.computeIfAbsent(key, unused -> new ArrayList<>());
    }

    private List<String> sources(String part, String extension) {
        return get(part).stream().filter(file -> file.endsWith(extension)).toList();
    }

    private void build(Path out) throws IOException, CompilationFailedException {
        Path classes = Files.createDirectories(out.resolve("classes"));
        javac("source", classes, classes);
        javac("later", classes, classes);
        if (!get("separate").isEmpty()) {
            Path separate = Files.createDirectories(out.resolve("separate"));
            javac("separate", classes, separate);
            dex("separate", separate, classes, out.resolve("separate.dex"));
        }
        for (String name : get("remove")) {
            Files.delete(classes.resolve(name + ".class"));
        }
        dex("source", classes, classes, out.resolve("main.dex"));
    }

    private void javac(String part, Path classPath, Path out) throws IOException {
        if (sources(part, ".java").isEmpty()) {
            return;
        }
        List<String> args = new ArrayList<>(List.of("-encoding", "UTF-8", "-proc:none", "-Xlint:none", "-nowarn"));
        args.addAll(List.of("-XDsuppressNotes", "-XDignore.symbol.file", "-cp", classPath.toString()));
        args.addAll(List.of("-d", out.toString()));
        args.addAll(get("javac"));
        args.addAll(sources(part, ".java"));
        if (ToolProvider.getSystemJavaCompiler().run(null, null, null, args.toArray(String[]::new)) != 0) {
            throw new IOException("javac failed");
        }
    }

    /** Writes one DEX file, in which a class written in smali replaces the Java class of the same name. */
    private void dex(String part, Path classes, Path classPath, Path out)
            throws IOException, CompilationFailedException {
        List<Path> files = new ArrayList<>();
        if (!sources(part, ".java").isEmpty()) {
            files.add(d8(classes, classPath));
        }
        if (!sources(part, ".smali").isEmpty()) {
            files.add(smali(sources(part, ".smali"), classes.resolve("smali.dex")));
        }
        if (files.size() == 1) {
            Files.copy(files.get(0), out);
            return;
        }
        Opcodes opcodes = Opcodes.forApi(SMALI_API);
        Map<String, ClassDef> merged = new TreeMap<>();
        for (Path file : files) {
            for (ClassDef definition : new DexBackedDexFile(opcodes, Files.readAllBytes(file)).getClasses()) {
                merged.put(definition.getType(), definition);
            }
        }
        DexPool pool = new DexPool(opcodes);
        merged.values().forEach(pool::internClass);
        pool.writeTo(new FileDataStore(out.toFile()));
    }

    private Path d8(Path classes, Path classPath) throws IOException, CompilationFailedException {
        List<String> args = new ArrayList<>(get("d8"));
        if (!args.contains("--min-api")) {
            // The platform's own level: at any other, D8 replaces newer library methods by copies of its own.
            args.addAll(List.of("--min-api", "10000"));
        }
        if (!args.contains("--debug")) {
            args.add("--release");
        }
        args.addAll(List.of("--lib", System.getProperty("java.home"), "--classpath", classPath.toString()));
        args.addAll(List.of("--output", classes.toString()));
        try (Stream<Path> files = Files.walk(classes)) {
            files.map(Path::toString).filter(file -> file.endsWith(".class")).sorted().forEach(args::add);
        }
        D8.run(D8Command.parse(args.toArray(String[]::new), Origin.root()).build());
        return classes.resolve("classes.dex");
    }

    private static Path smali(List<String> sources, Path out) throws IOException {
        SmaliOptions options = new SmaliOptions();
        options.apiLevel = SMALI_API;
        options.jobs = 1;
        options.outputDexFile = out.toString();
        if (!Smali.assemble(options, sources)) {
            throw new IOException("smali failed");
        }
        return out;
    }
}
