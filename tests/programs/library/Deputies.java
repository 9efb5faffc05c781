//! needs: jdk
import java.lang.invoke.*;
import java.lang.reflect.*;
import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;
import java.util.function.*;

/** A program does not gain the library's rights by having the library make a reflective call for it. */
public class Deputies {
    /** An instance of the interface with no code of the program's own in it. */
    static <T> T relay(Class<T> type, Class<?> owner, String name, Object... receiver) throws Exception {
        MethodHandle handle = MethodHandles.lookup().unreflect(owner.getMethod(name));
        return MethodHandleProxies.asInterfaceInstance(type, MethodHandles.insertArguments(handle, 0, receiver));
    }

    public static void main(String[] args) throws Exception {
        Field value = String.class.getDeclaredField("value");
        Supplier<?> open = relay(Supplier.class, Field.class, "trySetAccessible", value);
        System.out.println(Objects.requireNonNullElseGet(null, open)); //> false

        Supplier<?> lookup = relay(Supplier.class, MethodHandles.class, "lookup");
        MethodHandles.Lookup given = (MethodHandles.Lookup) Objects.requireNonNullElseGet(null, lookup);
        System.out.println(given.lookupClass().getClassLoader() != null); //> true

        Callable<?> openElsewhere = relay(Callable.class, Field.class, "trySetAccessible", value);
        FutureTask<?> task = new FutureTask<>(openElsewhere);
        new Thread(task).start();
        try {
            task.get();
        } catch (ExecutionException refusal) {
            // Whether it is refused or denied depends on the loader of the proxy.
        }
        System.out.println(value.isAccessible()); //> false

        Method newUpdater = AtomicIntegerFieldUpdater.class.getMethod("newUpdater", Class.class, String.class);
        try {
            newUpdater.invoke(null, AtomicInteger.class, "value");
        } catch (InvocationTargetException refusal) {
            System.out.println(refusal.getCause().getCause().getClass()); //> class java.lang.IllegalAccessException
        }
    }
}
