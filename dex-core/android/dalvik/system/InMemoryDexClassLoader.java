package dalvik.system;

import java.nio.ByteBuffer;

/** Loads from DEX files in buffers. */
public final class InMemoryDexClassLoader extends BaseDexClassLoader {
    public InMemoryDexClassLoader(ByteBuffer file, ClassLoader parent) {
        super(new ByteBuffer[] {file}, null, parent);
    }

    public InMemoryDexClassLoader(ByteBuffer[] files, ClassLoader parent) {
        super(files, null, parent);
    }

    public InMemoryDexClassLoader(ByteBuffer[] files, String librarySearchPath, ClassLoader parent) {
        super(files, librarySearchPath, parent);
    }
}
