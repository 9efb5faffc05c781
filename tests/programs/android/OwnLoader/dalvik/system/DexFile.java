package dalvik.system;

/** Only declares the core's class for javac. */
public final class DexFile {
    public DexFile(String name) {}

    public native Class<?> loadClass(String name, ClassLoader loader);

    public native java.util.Enumeration<String> entries();
}
