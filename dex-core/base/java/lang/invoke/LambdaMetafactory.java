package java.lang.invoke;

import java.io.Serializable;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import jdk.internal.reflect.Slot;

/** Makes the lambdas of DEX that was built without desugaring. Each is a proxy that calls a method handle. */
public final class LambdaMetafactory {
    public static final int FLAG_SERIALIZABLE = 1;
    public static final int FLAG_MARKERS = 2;
    public static final int FLAG_BRIDGES = 4;

    private LambdaMetafactory() {}

    public static CallSite metafactory(MethodHandles.Lookup caller, String name, MethodType factory, MethodType erased,
            MethodHandle implementation, MethodType instantiated) throws LambdaConversionException {
        return link(caller, name, factory, implementation, instantiated, Lists.NO_TYPES);
    }

    public static CallSite altMetafactory(MethodHandles.Lookup caller, String name, MethodType factory, Object... args)
            throws LambdaConversionException {
        int flags = (Integer) args[3];
        Class<?>[] markers = (flags & FLAG_MARKERS) == 0 ? Lists.NO_TYPES : Lists.join(Lists.NO_TYPES, Lists.slice(args, 5, 5 + (Integer) args[4]));
        boolean addsSerializable = (flags & FLAG_SERIALIZABLE) != 0 && !Serializable.class.isAssignableFrom(factory.result);
        for (Class<?> marker : markers) {
            addsSerializable &= marker != Serializable.class;
        }
        markers = addsSerializable ? Lists.join(markers, Lists.one(Serializable.class)) : markers;
        return link(caller, name, factory, (MethodHandle) args[1], (MethodType) args[2], markers);
    }

    private static CallSite link(MethodHandles.Lookup caller, String name, MethodType factory, MethodHandle implementation,
            MethodType instantiated, Class<?>[] markers) {
        MethodType whole = instantiated.insertParameterTypes(0, factory.parameters);
        MethodHandle body = implementation.asFixedArity().asType(whole).asType(whole.generic());
        Class<?>[] interfaces = Lists.splice(markers, 0, 0, Lists.one(factory.result));
        ClassLoader loader = caller.user.getClassLoader();
        int count = instantiated.parameters.length;
        MethodHandle make = new MethodHandle(factory, captured -> Proxy.newProxyInstance(loader, interfaces, new Forwarder(name, count, body, captured)));
        if (factory.parameters.length > 0) {
            return new ConstantCallSite(make);
        }
        return new ConstantCallSite(MethodHandles.constant(factory.result, Proxy.newProxyInstance(loader, interfaces, new Forwarder(name, count, body, Lists.NOTHING))));
    }

    private static final class Forwarder implements InvocationHandler, Slot.Transparent {
        private final String name;
        private final int count;
        private final MethodHandle target;
        private final Object[] captured;

        Forwarder(String name, int count, MethodHandle target, Object[] captured) {
            this.name = name;
            this.count = count;
            this.target = target;
            this.captured = captured;
        }

        @Override
        public Object invoke(Object proxy, Method method, Object[] args) throws Throwable {
            Object[] given = args == null ? Lists.NOTHING : args;
            if (method.getDeclaringClass() == Object.class) {
                return switch (method.getName()) {
                    case "equals" -> (Object) (proxy == given[0]);
                    case "hashCode" -> (Object) System.identityHashCode(proxy);
                    default -> proxy.getClass().getName() + "@" + Integer.toHexString(System.identityHashCode(proxy));
                };
            }
            if (method.isDefault() && !(method.isBridge() && method.getName().equals(name) && given.length == count)) {
                Slot slot = Slot.of(method);
                slot.checkReceiver(proxy);
                return slot.call(proxy, slot.convertArguments(given), false);
            }
            return target.invokeWithArguments(Lists.join(captured, given));
        }
    }
}
