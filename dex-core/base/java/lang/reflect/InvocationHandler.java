package java.lang.reflect;

/** Receives the calls made on a proxy. */
public interface InvocationHandler {
    Object invoke(Object proxy, Method method, Object[] args) throws Throwable;

    static Object invokeDefault(Object proxy, Method method, Object... args) throws Throwable {
        if (!Proxy.isProxyClass(proxy.getClass()) || !method.isDefault()) {
            throw new IllegalArgumentException("not a default method of a proxy: " + method);
        }
        method.slot.checkReceiver(proxy);
        method.slot.checkAccess(jdk.internal.reflect.Slot.caller(), proxy);
        return method.slot.call(proxy, method.slot.convertArguments(args), false);
    }
}
