package java.lang.invoke;

import java.lang.reflect.Array;
import jdk.internal.reflect.Slot;

/** Takes the steps of a handle that has no code yet. Primitives travel in boxes. */
final class Evaluator extends Steps {
    static final Evaluator INSTANCE = new Evaluator();

    private Evaluator() {}

    @Override
    Object call(MethodHandle target, Object[] args) throws Throwable {
        return target.run(args);
    }

    @Override
    Object callValue(Object handle, MethodType type, Object[] args) throws Throwable {
        return ((MethodHandle) handle).run(args);
    }

    @Override
    Object callTarget(CallSite site, Object[] args) throws Throwable {
        return site.target.run(args);
    }

    @Override
    Object run(Body body, MethodType type, Object[] args) throws Throwable {
        return body.run(args);
    }

    @Override
    Object use(int kind, Slot member, Object[] args) throws Throwable {
        return Direct.run(kind, member, args);
    }

    @Override
    Object literal(int value) {
        return value;
    }

    @Override
    Object convert(Object value, Class<?> from, Class<?> to, boolean explicit) {
        return Conversions.convert(value, from, to, explicit);
    }

    @Override
    Object[] spread(Object array, Class<?> arrayType, int length) {
        Object[] elements = new Object[length];
        for (int i = 0; i < length; i++) {
            elements[i] = Array.get(array, i);
        }
        return elements;
    }

    @Override
    Object collect(Object[] elements, Class<?> arrayType) {
        Object array = Array.newInstance(arrayType.getComponentType(), elements.length);
        for (int i = 0; i < elements.length; i++) {
            if (array instanceof Object[] objects) {
                objects[i] = elements[i];
            } else {
                Array.set(array, i, elements[i]);
            }
        }
        return array;
    }

    @Override
    Object choose(Object condition, MethodHandle target, MethodHandle fallback, Object[] args) throws Throwable {
        return ((Boolean) condition ? target : fallback).run(args);
    }

    @Override
    Object attempt(MethodHandle target, Class<?> caught, MethodHandle handler, Object[] args) throws Throwable {
        try {
            return target.run(args);
        } catch (Throwable thrown) {
            if (!caught.isInstance(thrown)) {
                throw thrown;
            }
            return handler.run(Lists.splice(args, 0, 0, Lists.one(thrown)));
        }
    }

    @Override
    Object repeat(Class<?>[] types, Object[] variables, Recipe test, Recipe... step) throws Throwable {
        Object[] current = variables.clone();
        while ((Boolean) test.follow(this, current)) {
            for (int i = 0; i < current.length; i++) {
                current[i] = step[i].follow(this, current);
            }
        }
        return current[0];
    }
}
