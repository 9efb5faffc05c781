package java.lang.reflect;

import java.io.Serializable;
import jdk.internal.reflect.Boxes;

/** An object whose interface methods all go to one handler. */
public class Proxy implements Serializable {
    private static final long serialVersionUID = -2222568056686623797L;

    @SuppressWarnings("serial")
    protected InvocationHandler h;

    protected Proxy(InvocationHandler handler) {
        if (handler == null) {
            throw new NullPointerException();
        }
        h = handler;
    }

    public static Class<?> getProxyClass(ClassLoader loader, Class<?>... interfaces) {
        return ProxyClass.of(loader, interfaces.clone()).type;
    }

    public static Object newProxyInstance(ClassLoader loader, Class<?>[] interfaces, InvocationHandler handler) {
        if (handler == null) {
            throw new NullPointerException();
        }
        return ProxyClass.of(loader, interfaces.clone()).newInstance(handler);
    }

    public static boolean isProxyClass(Class<?> type) {
        return type.getSuperclass() == Proxy.class && ProxyClass.isProxy(type);
    }

    public static InvocationHandler getInvocationHandler(Object proxy) {
        if (!isProxyClass(proxy.getClass())) {
            throw new IllegalArgumentException("not a proxy instance");
        }
        return ((Proxy) proxy).h;
    }

    /** What each method of a proxy class calls, with the class's description and its own position in it. */
    protected static Object dispatch(Object description, int index, Object proxy, InvocationHandler handler, Object[] args)
            throws Throwable {
        ProxyClass owner = (ProxyClass) description;
        try {
            return handler.invoke(proxy, owner.methods[index], args);
        } catch (RuntimeException | Error unchecked) {
            throw unchecked;
        } catch (Throwable checked) {
            throw owner.mayThrow(owner.methods[index], checked) ? checked : new UndeclaredThrowableException(checked);
        }
    }

    /** What it then calls on a result that is not of its own type. */
    protected static Object convert(Object description, int index, Object result) {
        Class<?> type = ((ProxyClass) description).methods[index].getReturnType();
        Object converted = Boxes.widen(result, type);
        if (converted != Boxes.MISMATCH) {
            return converted;
        }
        if (result == null) {
            throw new NullPointerException("Expected to unbox a '" + type + "' primitive type but was returned null");
        }
        Class<?> found = type.isPrimitive() && Boxes.unboxedType(result) != null ? Boxes.unboxedType(result) : result.getClass();
        throw new ClassCastException("Couldn't convert result of type " + found.getTypeName() + " to " + type.getTypeName());
    }
}
