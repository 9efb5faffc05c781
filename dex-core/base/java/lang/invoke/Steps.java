package java.lang.invoke;

import jdk.internal.reflect.Members;
import jdk.internal.reflect.Slot;

/**
 * All that a handle can do with its arguments, other than pass them on. Each kind of handle is written once, in these steps.
 * The {@link Evaluator} takes them, on boxed values. The {@link Tracer} writes code for them, and its values stand for the
 * variables of that code. So a recipe never looks at a value, though it may add one of its own.
 */
abstract class Steps {
    /** What a handle does. Each argument is of exactly its parameter's type, and so is the result; none changes the array. */
    interface Recipe {
        Object follow(Steps steps, Object[] args) throws Throwable;
    }

    /** The same, for a handle that looks at its arguments itself. They are always boxed for it. */
    interface Body {
        Object run(Object[] args) throws Throwable;
    }

    abstract Object call(MethodHandle target, Object[] args) throws Throwable;

    /** Calls a value that is a handle of this type. */
    abstract Object callValue(Object handle, MethodType type, Object[] args) throws Throwable;

    abstract Object callTarget(CallSite site, Object[] args) throws Throwable;

    abstract Object run(Body body, MethodType type, Object[] args) throws Throwable;

    /** Uses a member, by one of {@link Direct}'s kinds of reference. */
    abstract Object use(int kind, Slot member, Object[] args) throws Throwable;

    /** Calls a method of {@link Helpers}. */
    final Object help(String name, Object... args) throws Throwable {
        return use(Direct.STATIC, Members.onlyMethod(Helpers.class, name), args);
    }

    /** An {@code int} that is part of the code, and not of one handle. */
    abstract Object literal(int value);

    /** As {@link Conversions#convert} does. */
    abstract Object convert(Object value, Class<?> from, Class<?> to, boolean explicit);

    /** The first elements of an array that has enough. */
    abstract Object[] spread(Object array, Class<?> arrayType, int length);

    abstract Object collect(Object[] elements, Class<?> arrayType);

    abstract Object choose(Object condition, MethodHandle target, MethodHandle fallback, Object[] args) throws Throwable;

    /** If the target throws a {@code caught}, the handler is given that and then the arguments. */
    abstract Object attempt(MethodHandle target, Class<?> caught, MethodHandle handler, Object[] args) throws Throwable;

    /** While the test gives true, sets each variable in turn to the result of its step. Returns the first. */
    abstract Object repeat(Class<?>[] types, Object[] variables, Recipe test, Recipe... step) throws Throwable;
}
