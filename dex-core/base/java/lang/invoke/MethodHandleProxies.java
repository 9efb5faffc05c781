package java.lang.invoke;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;

/** Makes a method handle look like an instance of an interface with one abstract method. */
public final class MethodHandleProxies {
    private MethodHandleProxies() {}

    public static <T> T asInterfaceInstance(Class<T> type, MethodHandle target) {
        if (!type.isInterface() || !Modifier.isPublic(type.getModifiers())) {
            throw new IllegalArgumentException("not a public interface: " + type.getName());
        }
        String name = null;
        for (Method method : type.getMethods()) {
            if (Modifier.isAbstract(method.getModifiers()) && !isOfObject(method)) {
                if (name != null && !name.equals(method.getName())) {
                    throw new IllegalArgumentException("not a single-method interface: " + type.getName());
                }
                name = method.getName();
                adapt(target, method);
            }
        }
        if (name == null) {
            throw new IllegalArgumentException("not a single-method interface: " + type.getName());
        }
        ClassLoader loader = type.getClassLoader() != null ? type.getClassLoader() : ClassLoader.getSystemClassLoader();
        return type.cast(Proxy.newProxyInstance(loader, new Class<?>[] {type}, new Wrapper(type, target)));
    }

    public static boolean isWrapperInstance(Object object) {
        return object != null && Proxy.isProxyClass(object.getClass()) && Proxy.getInvocationHandler(object) instanceof Wrapper;
    }

    public static MethodHandle wrapperInstanceTarget(Object object) {
        return wrapperOf(object).target;
    }

    public static Class<?> wrapperInstanceType(Object object) {
        return wrapperOf(object).type;
    }

    private static Wrapper wrapperOf(Object object) {
        if (!isWrapperInstance(object)) {
            throw new IllegalArgumentException("not a wrapper instance");
        }
        return (Wrapper) Proxy.getInvocationHandler(object);
    }

    private static MethodHandle adapt(MethodHandle target, Method method) {
        return target.asType(MethodType.methodType(method.getReturnType(), method.getParameterTypes()));
    }

    private static boolean isOfObject(Method method) {
        return switch (method.getName()) {
            case "toString", "hashCode" -> method.getParameterCount() == 0;
            case "equals" -> method.getParameterCount() == 1 && method.getParameterTypes()[0] == Object.class;
            default -> false;
        };
    }

    private static final class Wrapper implements InvocationHandler {
        final Class<?> type;
        final MethodHandle target;

        Wrapper(Class<?> type, MethodHandle target) {
            this.type = type;
            this.target = target;
        }

        @Override
        public Object invoke(Object proxy, Method method, Object[] args) throws Throwable {
            if (isOfObject(method)) {
                return switch (method.getName()) {
                    case "equals" -> proxy == args[0];
                    case "hashCode" -> System.identityHashCode(proxy);
                    default -> proxy.getClass().getName() + "@" + Integer.toHexString(System.identityHashCode(proxy));
                };
            }
            if (method.isDefault()) {
                return InvocationHandler.invokeDefault(proxy, method, args);
            }
            return adapt(target, method).invokeWithArguments(args == null ? new Object[0] : args);
        }
    }
}
