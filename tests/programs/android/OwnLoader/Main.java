//! needs: jdk
//! remove: dalvik.system.DexFile
//! flags: --dir {area}
//! args: {area}/OwnLoader.dex
import dalvik.system.DexFile;
import java.lang.reflect.Field;
import java.util.Collections;

/** Loaders that define classes from a DexFile, and the constraints between them and their parent. */
public class Main {
    public static class Shared {
        public long value = 7;
    }

    public static class Maker {
        public static Shared make() {
            return new Shared();
        }
    }

    public static class User implements Runnable {
        @Override
        public void run() {
            System.out.println(Maker.make().value);
        }
    }

    /** Defines the classes named for itself, and leaves the rest to its parent. */
    static class Loader extends ClassLoader {
        private final DexFile file;
        private final String own;

        Loader(DexFile file, String own) {
            this.file = file;
            this.own = own;
        }

        @Override
        public Class<?> loadClass(String name) throws ClassNotFoundException {
            return own.contains(name) ? file.loadClass(name, this) : super.loadClass(name);
        }
    }

    public static void main(String[] args) throws Exception {
        DexFile file = new DexFile(args[0]);
        System.out.println(Collections.list(file.entries()).contains("Main$User")); //> true
        run(new Loader(new DexFile(args[0]), "Main$User")); //> 7
        run(new Loader(new DexFile(args[0]), "Main$User Main$Maker Main$Shared")); //> 7
        run(new Loader(new DexFile(args[0]), "Main$User Main$Shared"));
        //> java.lang.LinkageError: loaders whose code shares the type Main$Shared have different classes for it
        run(new Loader(new DexFile(args[0]), "Main$User java.lang.Runnable"));
        //> java.lang.NullPointerException: ClassLoader.loadClass returned null for java.lang.Runnable

        Object list = field(Main.class.getClassLoader().getClass().getSuperclass(), "pathList").get(Main.class.getClassLoader());
        Field elements = field(list.getClass(), "dexElements");
        Object first = ((Object[]) elements.get(list))[0];
        run(new Loader((DexFile) field(first.getClass(), "dexFile").get(first), "Main$User"));
        //> java.lang.InternalError
        try {
            elements.set(list, null);
        } catch (IllegalAccessException e) {
            System.out.println("read-only"); //> read-only
        }
    }

    static Field field(Class<?> owner, String name) throws Exception {
        Field field = owner.getDeclaredField(name);
        field.setAccessible(true);
        return field;
    }

    static void run(Loader loader) throws Exception {
        try {
            ((Runnable) loader.loadClass("Main$User").getConstructor().newInstance()).run();
        } catch (LinkageError | NullPointerException e) {
            System.out.println(e);
        } catch (InternalError e) {
            System.out.println(e.getClass().getName());
        }
    }
}
