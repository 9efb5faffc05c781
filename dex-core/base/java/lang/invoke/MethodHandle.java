package java.lang.invoke;

import java.util.List;
import jdk.internal.reflect.MethodWriter;
import jdk.internal.reflect.Raw;
import jdk.internal.reflect.Slot;

/** Something that can be called, with a type. At first its recipe is evaluated, on boxes. Then it gets code of its own. */
public class MethodHandle {
    final MethodType type;
    final Steps.Recipe recipe;
    /** Of a direct handle: its member, and which of {@code MethodHandleInfo}'s kinds of reference it is. */
    Slot member;
    int kind;
    /** Of a handle that collects trailing arguments: the same without that, and the type of the array. */
    private MethodHandle fixed;
    private Class<?> collected;
    private MethodHandle lastAdapted;
    private int calls;

    // These are set once, so the compiler folds them for a constant handle.
    Invoker invoker;
    private MethodHandle firstAdapted;
    private MethodHandle secondAdapted;

    MethodHandle(MethodType type, Steps.Recipe recipe) {
        this.type = type;
        this.recipe = recipe;
    }

    MethodHandle(MethodType type, Steps.Body body) {
        this(type, (steps, args) -> steps.run(body, type, args));
    }

    /** Each argument must be of exactly its parameter's type. */
    Object run(Object[] args) throws Throwable {
        if (invoker != null) {
            return invoker.run(args);
        }
        if (++calls >= MethodWriter.HOT) {
            calls = 0;
            writeInvoker();
        }
        return recipe.follow(Evaluator.INSTANCE, args);
    }

    private void writeInvoker() {
        try {
            if (type.parameters.length <= Invoker.MAX_PARAMETERS) {
                invoker = Tracer.invoker(type, recipe);
            }
        } catch (StackOverflowError | OutOfMemoryError noRoom) {
            // The call itself may still fit, and a later one tries again.
        }
    }

    public MethodType type() {
        return type;
    }

    public final native Object invokeExact(Object... args) throws Throwable;

    public final native Object invoke(Object... args) throws Throwable;

    public Object invokeWithArguments(Object... args) throws Throwable {
        Object[] given = args == null ? Lists.NOTHING : Lists.objects(args);
        return asType(MethodType.genericMethodType(given.length)).run(given);
    }

    public Object invokeWithArguments(List<?> args) throws Throwable {
        return invokeWithArguments(args.toArray());
    }

    public MethodHandle asType(MethodType wanted) {
        if (wanted == type) {
            return this;
        }
        MethodHandle known = firstAdapted;
        if (known != null && known.type == wanted) {
            return known;
        }
        known = secondAdapted;
        if (known != null && known.type == wanted) {
            return known;
        }
        known = lastAdapted;
        if (known != null && known.type == wanted) {
            return known;
        }
        Raw.rarely();
        return remember(adapt(wanted));
    }

    private MethodHandle remember(MethodHandle adapted) {
        if (firstAdapted == null) {
            firstAdapted = adapted;
        } else if (secondAdapted == null) {
            secondAdapted = adapted;
        } else {
            lastAdapted = adapted;
        }
        return adapted;
    }

    private MethodHandle adapt(MethodType wanted) {
        if (fixed != null && collected != type.lastParameterType()) {
            return fixed.asType(type.changeParameterType(type.parameters.length - 1, collected)).asVarargsCollector(collected).asType(wanted);
        }
        int count = wanted.parameters.length - type.parameters.length + 1;
        boolean collects = fixed != null && count >= 0 && (count != 1 || !collected.isAssignableFrom(wanted.lastParameterType()));
        return Conversions.adapt(collects ? fixed.asCollector(collected, count) : this, wanted, false);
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
        return new MethodHandle(type.splice(at, length, arrayType), (steps, args) -> {
            steps.help("checkLength", args[at], steps.literal(length));
            return steps.call(target, Lists.splice(args, at, 1, steps.spread(args[at], arrayType, length)));
        });
    }

    public MethodHandle asCollector(Class<?> arrayType, int length) {
        return asCollector(type.parameters.length - 1, arrayType, length);
    }

    public MethodHandle asCollector(int at, Class<?> arrayType, int length) {
        checkCollects(at, arrayType);
        Lists.require(length >= 0 && length < 256, "array length is not legal: " + length);
        return new MethodHandle(type.splice(at, 1, Lists.repeat(arrayType.getComponentType(), length)), (steps, args) -> {
            Object array = steps.collect(Lists.slice(args, at, at + length), arrayType);
            return steps.call(this, Lists.splice(args, at, length, Lists.one(array)));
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
        MethodHandle collector = new MethodHandle(type, recipe);
        collector.collected = arrayType;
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
