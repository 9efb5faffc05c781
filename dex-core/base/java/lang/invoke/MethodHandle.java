package java.lang.invoke;

import java.lang.reflect.Array;
import java.util.List;
import jdk.internal.reflect.Slot;

/** Something that can be called, with a type. Its arguments travel in an array, with primitives in boxes. */
public class MethodHandle {
    /** What a handle does. Each argument is of exactly its parameter's type, and so is the result; none changes the array. */
    interface Body {
        Object run(Object[] args) throws Throwable;
    }

    final MethodType type;
    final Body body;
    /** Of a direct handle: its member, and which of {@code MethodHandleInfo}'s kinds of reference it is. */
    Slot member;
    int kind;
    /** Of a handle that collects trailing arguments: the same without that. */
    private MethodHandle fixed;
    private volatile MethodHandle lastAdapted;

    MethodHandle(MethodType type, Body body) {
        this.type = type;
        this.body = body;
    }

    public MethodType type() {
        return type;
    }

    public final native Object invokeExact(Object... args) throws Throwable;

    public final native Object invoke(Object... args) throws Throwable;

    public Object invokeWithArguments(Object... args) throws Throwable {
        Object[] given = args == null ? Lists.NOTHING : Lists.objects(args);
        return asType(MethodType.genericMethodType(given.length)).body.run(given);
    }

    public Object invokeWithArguments(List<?> args) throws Throwable {
        return invokeWithArguments(args.toArray());
    }

    public MethodHandle asType(MethodType wanted) {
        MethodHandle adapted = wanted == type ? this : lastAdapted;
        if (adapted == null || adapted.type != wanted) {
            int count = wanted.parameters.length - type.parameters.length + 1;
            boolean collects = fixed != null && count >= 0 && (count != 1 || !type.lastParameterType().isAssignableFrom(wanted.lastParameterType()));
            adapted = Conversions.adapt(collects ? fixed.asCollector(type.lastParameterType(), count) : this, wanted, false);
            lastAdapted = adapted;
        }
        return adapted;
    }

    public MethodHandle bindTo(Object value) {
        Lists.require(type.parameters.length > 0 && !type.parameters[0].isPrimitive(), "no leading reference parameter");
        return MethodHandles.insertArguments(this, 0, Lists.one(value));
    }

    public MethodHandle asSpreader(Class<?> arrayType, int length) {
        return asSpreader(type.parameters.length - length, arrayType, length);
    }

    public MethodHandle asSpreader(int at, Class<?> arrayType, int length) {
        Lists.require(arrayType.isArray(), "not an array type");
        Lists.require(length >= 0 && at >= 0 && at <= type.parameters.length - length, "bad spread array length");
        MethodHandle target = asFixedArity().asType(type.splice(at, length, Lists.repeat(arrayType.getComponentType(), length)));
        return new MethodHandle(type.splice(at, length, arrayType), args -> {
            if ((args[at] == null && length == 0 ? 0 : Array.getLength(args[at])) != length) {
                throw new IllegalArgumentException("array is not of length " + length);
            }
            Object[] spread = new Object[length];
            for (int i = 0; i < length; i++) {
                spread[i] = Array.get(args[at], i);
            }
            return target.body.run(Lists.splice(args, at, 1, spread));
        });
    }

    public MethodHandle asCollector(Class<?> arrayType, int length) {
        return asCollector(type.parameters.length - 1, arrayType, length);
    }

    public MethodHandle asCollector(int at, Class<?> arrayType, int length) {
        checkCollects(at, arrayType);
        Lists.require(length >= 0 && length < 256, "array length is not legal: " + length);
        return new MethodHandle(type.splice(at, 1, Lists.repeat(arrayType.getComponentType(), length)), args -> {
            Object array = Array.newInstance(arrayType.getComponentType(), length);
            for (int i = 0; i < length; i++) {
                Array.set(array, i, args[at + i]);
            }
            return body.run(Lists.splice(args, at, length, Lists.one(array)));
        });
    }

    private void checkCollects(int at, Class<?> arrayType) {
        Lists.require(arrayType.isArray(), "not an array type");
        boolean fits = at >= 0 && at < type.parameters.length && type.parameters[at].isAssignableFrom(arrayType);
        Lists.require(fits, "array type not assignable to argument");
    }

    public MethodHandle asVarargsCollector(Class<?> arrayType) {
        checkCollects(type.parameters.length - 1, arrayType);
        if (fixed != null && type.lastParameterType() == arrayType) {
            return this;
        }
        MethodHandle collector = new MethodHandle(type, body) {
            @Override
            public MethodHandle asType(MethodType wanted) {
                boolean isPlain = wanted == type || arrayType == type.lastParameterType();
                return isPlain ? super.asType(wanted) : asFixedArity().asType(type.changeParameterType(type.parameters.length - 1, arrayType))
                        .asVarargsCollector(arrayType).asType(wanted);
            }
        };
        collector.fixed = asFixedArity();
        collector.member = member;
        collector.kind = kind;
        return collector;
    }

    public MethodHandle withVarargs(boolean collects) {
        return collects ? asVarargsCollector(type.lastParameterType()) : asFixedArity();
    }

    public boolean isVarargsCollector() {
        return fixed != null;
    }

    public MethodHandle asFixedArity() {
        return fixed != null ? fixed : this;
    }

    @Override
    public String toString() {
        return "MethodHandle" + type;
    }
}
