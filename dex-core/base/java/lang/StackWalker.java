package java.lang;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;

/** Shows the frames of the current thread, from a snapshot of them. */
public final class StackWalker {
    public enum Option {
        RETAIN_CLASS_REFERENCE,
        DROP_METHOD_INFO,
        SHOW_REFLECT_FRAMES,
        SHOW_HIDDEN_FRAMES
    }

    @FromJdk
    public interface StackFrame {}

    private final boolean retainsClasses;
    private final boolean showsReflection;

    private StackWalker(boolean retainsClasses, boolean showsReflection) {
        this.retainsClasses = retainsClasses;
        this.showsReflection = showsReflection;
    }

    public static StackWalker getInstance() {
        return new StackWalker(false, false);
    }

    public static StackWalker getInstance(Option option) {
        return getInstance(Set.of(option));
    }

    public static StackWalker getInstance(Set<Option> options) {
        return new StackWalker(
                options.contains(Option.RETAIN_CLASS_REFERENCE),
                options.contains(Option.SHOW_REFLECT_FRAMES) || options.contains(Option.SHOW_HIDDEN_FRAMES));
    }

    public static StackWalker getInstance(Set<Option> options, int estimatedDepth) {
        if (estimatedDepth <= 0) {
            throw new IllegalArgumentException("estimateDepth must be > 0");
        }
        return getInstance(options);
    }

    public <T> T walk(Function<? super Stream<StackFrame>, ? extends T> function) {
        return function.apply(frames(showsReflection).stream());
    }

    public void forEach(Consumer<? super StackFrame> action) {
        frames(showsReflection).forEach(action);
    }

    public Class<?> getCallerClass() {
        checkRetainsClasses();
        List<StackFrame> frames = frames(false);
        if (frames.size() < 2) {
            throw new IllegalCallerException("no caller frame");
        }
        return ((Frame) frames.get(1)).type;
    }

    void checkRetainsClasses() {
        if (!retainsClasses) {
            throw new UnsupportedOperationException("This stack walker does not have RETAIN_CLASS_REFERENCE access");
        }
    }

    private List<StackFrame> frames(boolean withReflection) {
        Class<?>[] classes = frameClasses();
        List<StackFrame> frames = new ArrayList<>();
        // A stack trace may leave frames out, so the classes are matched to it by name.
        int at = 1;
        for (StackTraceElement element : new Throwable().getStackTrace()) {
            String name = element.getClassName();
            int match = at;
            while (match < classes.length && !classes[match].getName().equals(name)) {
                match++;
            }
            if (match < classes.length) {
                at = match + 1;
                boolean isOwn = frames.isEmpty() && classes[match] == StackWalker.class;
                if (!isOwn && (withReflection || !isPlumbing(name))) {
                    frames.add(new Frame(classes[match], element));
                }
            }
        }
        return frames;
    }

    private static boolean isPlumbing(String className) {
        return className.startsWith("java.lang.reflect.")
                || className.startsWith("java.lang.invoke.")
                || className.contains("$$Lambda$")
                || className.contains("$$ExternalSyntheticLambda");
    }

    /** The class of each frame, starting with this method's own. */
    private static native Class<?>[] frameClasses();

    private final class Frame implements StackFrame {
        final Class<?> type;
        private final StackTraceElement element;

        Frame(Class<?> type, StackTraceElement element) {
            this.type = type;
            this.element = element;
        }

        public Class<?> getDeclaringClass() {
            checkRetainsClasses();
            return type;
        }

        public String getClassName() {
            return element.getClassName();
        }

        public String getMethodName() {
            return element.getMethodName();
        }

        public String getFileName() {
            return element.getFileName();
        }

        public int getLineNumber() {
            return element.getLineNumber();
        }

        public int getByteCodeIndex() {
            return -1;
        }

        public boolean isNativeMethod() {
            return element.isNativeMethod();
        }

        public StackTraceElement toStackTraceElement() {
            return element;
        }

        @Override
        public String toString() {
            return element.toString();
        }
    }
}
