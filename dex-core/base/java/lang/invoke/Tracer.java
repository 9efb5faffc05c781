package java.lang.invoke;

import jdk.internal.reflect.Boxes;
import jdk.internal.reflect.MethodWriter;
import jdk.internal.reflect.MethodWriter.Variable;
import jdk.internal.reflect.Slot;

/**
 * Writes the steps of a handle, and of the handles that it is made from, as one method with no boxes. A value is a
 * {@link Variable}, or else something that a handle has bound, which becomes a final field of the invoker.
 */
final class Tracer extends Steps {
    /** Past either, a part is called as a handle of its own. A part can occur many times, and a call site can call itself. */
    private static final int MAX_SIZE = 1200;
    private static final int MAX_DEPTH = 40;

    private final MethodWriter writer;
    private int depth;

    private Tracer(MethodType type) {
        writer = new MethodWriter(Invoker.classFor(type.letters()));
    }

    /** The type must have at most {@link Invoker#MAX_PARAMETERS}. */
    static Invoker invoker(MethodType type, Recipe recipe) {
        Invoker traced = new Tracer(type).write(type, recipe, false);
        if (traced != null) {
            return traced;
        }
        Body evaluated = args -> recipe.follow(Evaluator.INSTANCE, args);
        return new Tracer(type).write(type, (steps, args) -> steps.run(evaluated, type, args), true);
    }

    private Invoker write(MethodType type, Recipe recipe, boolean essential) {
        Object[] args = new Object[type.parameters.length];
        for (int i = 0; i < args.length; i++) {
            args[i] = declare(type.parameters[i]);
        }
        writer.leave(variable(follow(recipe, args), type.result));
        return (Invoker) writer.finish(essential);
    }

    private Object follow(Recipe recipe, Object[] args) {
        try {
            return recipe.follow(this, args);
        } catch (RuntimeException | Error unchecked) {
            throw unchecked;
        } catch (Throwable impossible) {
            throw new InternalError(impossible);
        }
    }

    private Variable declare(Class<?> type) {
        return writer.declare(Boxes.letter(type));
    }

    private Variable variable(Object value, Class<?> type) {
        if (type == void.class) {
            return null;
        }
        return value instanceof Variable variable ? variable : writer.given(value, Boxes.letter(type));
    }

    /** Fills an array from {@code first} on. */
    private Variable[] variables(int first, Object[] values, Class<?>[] types) {
        Variable[] variables = new Variable[first + values.length];
        for (int i = 0; i < values.length; i++) {
            variables[first + i] = variable(values[i], types[i]);
        }
        return variables;
    }

    private void assign(Variable variable, Object value, Class<?> type) {
        if (type != void.class) {
            writer.assign(variable, variable(value, type));
        }
    }

    private Variable helper(String name, Variable... args) {
        return writer.call(Helpers.class, name, args);
    }

    @Override
    Object call(MethodHandle target, Object[] args) {
        boolean isSpent = depth >= MAX_DEPTH || writer.size() >= MAX_SIZE;
        if (isSpent) {
            return callValue(target, target.type, args);
        }
        depth++;
        Object result = follow(target.recipe, args);
        depth--;
        return result;
    }

    @Override
    Object callValue(Object handle, MethodType type, Object[] args) {
        Variable callee = variable(handle, Object.class);
        Variable result = declare(type.result);
        int done = writer.newLabel();
        if (args.length <= Invoker.MAX_PARAMETERS) {
            int isCold = writer.newLabel();
            Variable invoker = helper("invokerOf", callee);
            writer.jumpIfZero(invoker, isCold);
            Variable[] values = variables(1, args, type.parameters);
            values[0] = invoker;
            assign(result, writer.call(Invoker.classFor(type.letters()), "call", values), type.result);
            writer.jump(done);
            writer.place(isCold);
        }
        assign(result, callBoxed("runHandle", callee, type, args), type.result);
        writer.place(done);
        return result;
    }

    /** The target that the site has now is written in place, for as long as it stays. */
    @Override
    Object callTarget(CallSite site, Object[] args) {
        MethodHandle expected = site.target;
        MethodType type = expected.type;
        Variable result = declare(type.result);
        int changed = writer.newLabel();
        int done = writer.newLabel();
        Variable target = helper("targetOf", writer.given(site, 'L'));
        writer.jumpIfDifferent(target, writer.given(expected, 'L'), changed);
        assign(result, call(expected, args), type.result);
        writer.jump(done);
        writer.place(changed);
        assign(result, callValue(target, type, args), type.result);
        writer.place(done);
        return result;
    }

    @Override
    Object run(Body body, MethodType type, Object[] args) {
        return callBoxed("runBody", writer.given(body, 'L'), type, args);
    }

    private Variable callBoxed(String helper, Variable callee, MethodType type, Object[] args) {
        Variable[] boxes = variables(0, args, type.parameters);
        for (int i = 0; i < boxes.length; i++) {
            boxes[i] = writer.convert(boxes[i], 'L');
        }
        Variable result = helper(helper, callee, writer.newArray(Object[].class, boxes));
        return type.result == void.class ? null : writer.convert(result, Boxes.letter(type.result));
    }

    @Override
    Object use(int kind, Slot member, Object[] args) {
        Class<?>[] types = Direct.parameters(kind, member, member.owner);
        if (kind == Direct.CONSTRUCTOR) {
            Variable[] values = variables(1, args, types);
            values[0] = writer.allocate(member.allocated());
            writer.use(MethodWriter.EXACT, member, values);
            return values[0];
        }
        Variable[] values = variables(0, args, types);
        if (member.hasReceiver()) {
            helper("checkReceiver", values[0]);
        }
        int way = switch (kind) {
            case Direct.GET_FIELD, Direct.GET_STATIC -> MethodWriter.GET;
            case Direct.PUT_FIELD, Direct.PUT_STATIC -> MethodWriter.PUT;
            case Direct.SPECIAL -> MethodWriter.EXACT;
            default -> MethodWriter.CALL;
        };
        return writer.use(way, member, values);
    }

    @Override
    Object literal(int value) {
        return writer.literal(value);
    }

    @Override
    Object convert(Object value, Class<?> from, Class<?> to, boolean explicit) {
        if (from == to) {
            return value;
        }
        if (from == void.class || to == void.class) {
            return Conversions.zero(to);
        }
        Variable given = variable(value, from);
        if (to.isPrimitive()) {
            return writer.convert(from.isPrimitive() ? given : ownBox(given, to, explicit), Boxes.letter(to));
        }
        Variable object = writer.convert(given, 'L');
        // An explicit cast lets any object pass for an instance of an interface.
        boolean isSureToFit = to == Object.class || !from.isInterface() && to.isAssignableFrom(Boxes.boxedType(from));
        if (!isSureToFit && !(explicit && to.isInterface())) {
            helper("checkCast", object, writer.type(to));
        }
        return object;
    }

    /** An object as the box of exactly this type. */
    private Variable ownBox(Variable object, Class<?> type, boolean explicit) {
        Variable box = writer.convert(object, 'L');
        int differs = writer.newLabel();
        int done = writer.newLabel();
        writer.jumpUnlessInstance(box, Boxes.boxedType(type), differs);
        writer.jump(done);
        writer.place(differs);
        writer.assign(box, helper("toBox", box, writer.type(type), writer.literal(explicit ? 1 : 0)));
        writer.place(done);
        return box;
    }

    @Override
    Object[] spread(Object array, Class<?> arrayType, int length) {
        Variable source = variable(array, arrayType);
        Object[] elements = new Object[length];
        for (int i = 0; i < length; i++) {
            elements[i] = writer.element(arrayType, source, i);
        }
        return elements;
    }

    @Override
    Object collect(Object[] elements, Class<?> arrayType) {
        return writer.newArray(arrayType, variables(0, elements, Lists.repeat(arrayType.getComponentType(), elements.length)));
    }

    @Override
    Object choose(Object condition, MethodHandle target, MethodHandle fallback, Object[] args) {
        Class<?> type = target.type.result;
        Variable result = declare(type);
        int otherwise = writer.newLabel();
        int done = writer.newLabel();
        writer.jumpIfZero(variable(condition, boolean.class), otherwise);
        assign(result, call(target, args), type);
        writer.jump(done);
        writer.place(otherwise);
        assign(result, call(fallback, args), type);
        writer.place(done);
        return result;
    }

    @Override
    Object attempt(MethodHandle target, Class<?> caught, MethodHandle handler, Object[] args) {
        Class<?> type = target.type.result;
        Variable result = declare(type);
        int threw = writer.newLabel();
        int uncaught = writer.newLabel();
        int done = writer.newLabel();
        int outer = writer.protect(threw);
        assign(result, call(target, args), type);
        writer.protect(outer);
        writer.jump(done);

        Variable thrown = writer.placeHandler(threw);
        writer.jumpUnlessInstance(thrown, caught, uncaught);
        assign(result, call(handler, Lists.splice(args, 0, 0, Lists.one(thrown))), type);
        writer.jump(done);
        writer.place(uncaught);
        writer.raise(thrown);
        writer.place(done);
        return result;
    }

    @Override
    Object repeat(Class<?>[] types, Object[] variables, Recipe test, Recipe... step) {
        Object[] current = new Object[types.length];
        for (int i = 0; i < types.length; i++) {
            current[i] = declare(types[i]);
            assign((Variable) current[i], variables[i], types[i]);
        }
        int top = writer.newLabel();
        int done = writer.newLabel();
        writer.place(top);
        writer.jumpIfZero(variable(follow(test, current), boolean.class), done);
        for (int i = 0; i < types.length; i++) {
            assign((Variable) current[i], follow(step[i], current), types[i]);
        }
        writer.jump(top);
        writer.place(done);
        return current[0];
    }
}
