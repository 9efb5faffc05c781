package java.lang;

import java.io.InputStream;
import java.io.PrintStream;
import java.lang.ref.ReferenceDaemon;
import java.lang.ref.ReferenceQueue;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import jdk.internal.access.JavaLangAccess;
import jdk.internal.access.JavaLangRefAccess;
import jdk.internal.access.SharedSecrets;
import jdk.internal.loader.BootLoader;
import jdk.internal.vm.Bulk;
import jdk.internal.vm.ThreadContainer;
import sun.nio.ch.Interruptible;

/**
 * The JDK's way into the packages that the core replaces: the methods of JDK 17, 21 and 25 together. One that is
 * missing here fails with an {@code AbstractMethodError} that names it.
 */
final class LibraryAccess implements JavaLangAccess, JavaLangRefAccess {
    private LibraryAccess() {}

    /** The VM calls this while it initialises {@code SharedSecrets}. */
    static void install() {
        LibraryAccess access = new LibraryAccess();
        SharedSecrets.setJavaLangAccess(access);
        SharedSecrets.setJavaLangRefAccess(access);
    }

    // Classes, loaders and modules.

    public <E extends Enum<E>> E[] getEnumConstantsShared(Class<E> type) {
        return type.getEnumConstants();
    }

    public List<Method> getDeclaredPublicMethods(Class<?> type, String name, Class<?>... parameters) {
        List<Method> found = new ArrayList<>();
        for (Method method : type.getDeclaredMethods()) {
            if (Modifier.isPublic(method.getModifiers())
                    && method.getName().equals(name)
                    && Arrays.equals(method.getParameterTypes(), parameters)) {
                found.add(method);
            }
        }
        return found;
    }

    public Class<?> findBootstrapClassOrNull(String name) {
        return BootLoader.loadClassOrNull(name);
    }

    public ConcurrentHashMap<?, ?> createOrGetClassLoaderValueMap(ClassLoader loader) {
        return Module.of(loader).loaderValues();
    }

    public Stream<ModuleLayer> layers(ClassLoader loader) {
        return Stream.empty();
    }

    public void invalidatePackageAccessCache() {}

    public boolean allowSecurityManager() {
        return false;
    }

    // Threads, references and the process.

    public Thread currentCarrierThread() {
        return Thread.currentThread();
    }

    public void start(Thread thread, ThreadContainer container) {
        thread.start();
    }

    public ThreadContainer threadContainer(Thread thread) {
        return null;
    }

    public Thread[] getAllThreads() {
        return Thread.live();
    }

    public void blockedOn(Interruptible channel) {
        Thread.blockedOn(channel);
    }

    public void registerShutdownHook(int slot, boolean duringShutdown, Runnable hook) {
        Runtime.addLastAction(slot, hook);
    }

    public void setCause(Throwable throwable, Throwable cause) {
        throwable.cause = cause;
    }

    public InputStream initialSystemIn() {
        return System.in;
    }

    public PrintStream initialSystemErr() {
        return System.err;
    }

    public boolean waitForReferenceProcessing() {
        return ReferenceDaemon.deliverPending();
    }

    public <T> ReferenceQueue<T> newNativeReferenceQueue() {
        return new ReferenceQueue<>();
    }

    // Text.

    public String join(String prefix, String suffix, String delimiter, String[] elements, int count) {
        StringBuilder joined = new StringBuilder(prefix);
        for (int i = 0; i < count; i++) {
            if (i > 0) {
                joined.append(delimiter);
            }
            joined.append(elements[i]);
        }
        return joined.append(suffix).toString();
    }

    public String concat(String prefix, Object value, String suffix) {
        return prefix + value + suffix;
    }

    public String fastUUID(long low, long high) {
        char[] text = new char[36];
        for (int at = 0, digit = 0; at < text.length; at++) {
            if (at == 8 || at == 13 || at == 18 || at == 23) {
                text[at] = '-';
            } else {
                text[at] = Character.forDigit((int) ((digit < 16 ? high : low) >>> (60 - 4 * digit++)) & 15, 16);
            }
        }
        return new String(text, true);
    }

    public String newStringNoRepl(byte[] bytes, Charset charset) throws CharacterCodingException {
        return StrictCodec.decode(bytes, 0, bytes.length, charset);
    }

    public byte[] getBytesNoRepl(String text, Charset charset) throws CharacterCodingException {
        return StrictCodec.encode(text, charset);
    }

    public String newStringUTF8NoRepl(byte[] bytes, int offset, int length) {
        try {
            return StrictCodec.decode(bytes, offset, length, StandardCharsets.UTF_8);
        } catch (CharacterCodingException malformed) {
            throw new IllegalArgumentException("malformed input", malformed);
        }
    }

    public byte[] getBytesUTF8NoRepl(String text) {
        try {
            return StrictCodec.encode(text, StandardCharsets.UTF_8);
        } catch (CharacterCodingException malformed) {
            throw new IllegalArgumentException("malformed input", malformed);
        }
    }

    public int countPositives(byte[] bytes, int offset, int length) {
        return StrictCodec.countAscii(bytes, offset, length);
    }

    public int countNonZeroAscii(String text) {
        char[] chars = text.value;
        int count = 0;
        while (count < chars.length && chars[count] != 0 && chars[count] < 0x80) {
            count++;
        }
        return count;
    }

    public int decodeASCII(byte[] source, int from, char[] target, int to, int length) {
        return Bulk.decodeAscii(source, from, length, target, to);
    }

    public int encodeASCII(char[] source, int from, byte[] target, int to, int length) {
        return Bulk.encodeAscii(source, from, length, target, to);
    }

    public void inflateBytesToChars(byte[] source, int from, char[] target, int to, int length) {
        for (int i = 0; i < length; i++) {
            target[to + i] = (char) (source[from + i] & 0xff);
        }
    }

    public char getUTF16Char(byte[] bytes, int index) {
        return (char) (bytes[2 * index] & 0xff | bytes[2 * index + 1] << 8);
    }

    // The names that JDK 25 has for the methods above.

    public String uncheckedNewStringNoRepl(byte[] bytes, Charset charset) throws CharacterCodingException {
        return newStringNoRepl(bytes, charset);
    }

    public byte[] uncheckedGetBytesNoRepl(String text, Charset charset) throws CharacterCodingException {
        return getBytesNoRepl(text, charset);
    }

    public int uncheckedCountPositives(byte[] bytes, int offset, int length) {
        return countPositives(bytes, offset, length);
    }

    public int uncheckedDecodeASCII(byte[] source, int from, char[] target, int to, int length) {
        return decodeASCII(source, from, target, to, length);
    }

    public int uncheckedEncodeASCII(char[] source, int from, byte[] target, int to, int length) {
        return encodeASCII(source, from, target, to, length);
    }

    public void uncheckedInflateBytesToChars(byte[] source, int from, char[] target, int to, int length) {
        inflateBytesToChars(source, from, target, to, length);
    }

    public char uncheckedGetUTF16Char(byte[] bytes, int index) {
        return getUTF16Char(bytes, index);
    }

    public void uncheckedPutCharUTF16(byte[] bytes, int index, int unit) {
        bytes[2 * index] = (byte) unit;
        bytes[2 * index + 1] = (byte) (unit >> 8);
    }
}
