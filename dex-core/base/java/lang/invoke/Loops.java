package java.lang.invoke;

import java.util.Iterator;

/** The combinators that loop. Each part takes a prefix of the loop's variables followed by its arguments. */
final class Loops {
    private Loops() {}

    private static Object call(MethodHandle part, Object[] all) throws Throwable {
        return call(Evaluator.INSTANCE, part, all);
    }

    private static Object call(Steps steps, MethodHandle part, Object[] all) throws Throwable {
        return steps.call(part, Lists.slice(all, 0, part.type.parameters.length));
    }

    private static boolean isPrefix(Class<?>[] prefix, Class<?>[] all) {
        return prefix.length <= all.length && jdk.internal.reflect.Members.areSame(prefix, Lists.slice(all, 0, prefix.length));
    }

    /** The longer of the arguments so far and what a part takes after {@code skipped}, if it takes that many. */
    private static Class<?>[] longest(Class<?>[] arguments, MethodHandle part, int skipped) {
        int count = part == null ? 0 : part.type.parameters.length;
        return count - skipped > arguments.length ? Lists.slice(part.type.parameters, skipped, count) : arguments;
    }

    static MethodHandle loop(MethodHandle[][] given) {
        Lists.require(given != null && given.length > 0, "null or no clauses passed");
        MethodHandle[][] clauses = new MethodHandle[given.length][4];
        int[] positions = new int[given.length];
        Class<?>[] variables = Lists.NO_TYPES;
        Class<?> returned = null;
        boolean canEnd = false;
        for (int i = 0; i < given.length; i++) {
            Lists.require(given[i] != null && given[i].length <= 4, "bad loop clause");
            MethodHandle[] clause = clauses[i];
            System.arraycopy(given[i], 0, clause, 0, given[i].length);
            Class<?> type = clause[0] != null ? clause[0].type.result : clause[1] != null ? clause[1].type.result : void.class;
            Lists.require(clause[1] == null || clause[1].type.result == type, "clause " + i + ": init and step return types must match");
            Lists.require(clause[2] == null || clause[2].type.result == boolean.class, "predicates must have boolean return type");
            Lists.require(clause[3] == null || returned == null || clause[3].type.result == returned, "found non-matching finalizer return types");
            returned = clause[3] != null ? clause[3].type.result : returned;
            canEnd |= clause[2] != null;
            positions[i] = type == void.class ? -1 : variables.length;
            variables = type == void.class ? variables : Lists.join(variables, Lists.one(type));
        }
        Lists.require(canEnd, "no predicate found");
        Class<?>[] arguments = Lists.NO_TYPES;
        for (int part = 0; part < 4 * clauses.length; part++) {
            arguments = longest(arguments, clauses[part / 4][part % 4], part % 4 == 0 ? 0 : variables.length);
        }
        for (int part = 0; part < 4 * clauses.length; part++) {
            MethodHandle handle = clauses[part / 4][part % 4];
            Class<?>[] offered = part % 4 == 0 ? arguments : Lists.join(variables, arguments);
            Lists.require(handle == null || isPrefix(handle.type.parameters, offered), "found non-effectively identical parameter type lists");
        }
        Class<?>[] types = variables;
        Class<?> result = returned == null ? void.class : returned;
        return new MethodHandle(MethodType.of(result, arguments), args -> run(clauses, positions, types, result, args));
    }

    private static Object run(MethodHandle[][] clauses, int[] positions, Class<?>[] types, Class<?> result, Object[] args) throws Throwable {
        Object[] all = Lists.join(new Object[types.length], args);
        for (int i = 0; i < clauses.length; i++) {
            Object first = clauses[i][0] == null ? null : call(clauses[i][0], args);
            if (positions[i] >= 0) {
                all[positions[i]] = clauses[i][0] == null ? Conversions.zero(types[positions[i]]) : first;
            }
        }
        for (int i = 0; ; i = (i + 1) % clauses.length) {
            if (clauses[i][1] != null) {
                Object next = call(clauses[i][1], all);
                if (positions[i] >= 0) {
                    all[positions[i]] = next;
                }
            }
            if (clauses[i][2] != null && !(Boolean) call(clauses[i][2], all)) {
                return clauses[i][3] == null ? Conversions.zero(result) : call(clauses[i][3], all);
            }
        }
    }

    static MethodHandle whileLoop(MethodHandle init, MethodHandle test, MethodHandle body, boolean testsFirst) {
        Class<?> type = body.type.result;
        test.getClass();
        MethodHandle[] exit = {null, null, test, type == void.class ? null : MethodHandles.identity(type)};
        MethodHandle[] step = {init, body};
        MethodType whole = loop(testsFirst ? new MethodHandle[][] {exit, step} : new MethodHandle[][] {step, exit}).type;
        return new MethodHandle(whole, (steps, args) -> {
            Steps.Recipe goesOn = (inner, variables) -> call(inner, test, withVariable(type, variables[0], args));
            Steps.Recipe trip = (inner, variables) -> call(inner, body, withVariable(type, variables[0], args));
            Object[] first = Lists.one(initial(steps, init, type, args));
            return steps.repeat(new Class<?>[] {type}, testsFirst ? first : Lists.one(trip.follow(steps, first)), goesOn, trip);
        });
    }

    private static Object initial(Steps steps, MethodHandle init, Class<?> type, Object[] args) throws Throwable {
        return init == null ? Conversions.zero(type) : call(steps, init, args);
    }

    /** The arguments, after the loop's variable if it has one. */
    private static Object[] withVariable(Class<?> type, Object variable, Object[] args) {
        return type == void.class ? args : Lists.join(Lists.one(variable), args);
    }

    /** The arguments of a loop whose body takes its variable, if it has one, then one more value, then some of those. */
    private static Class<?>[] arguments(MethodHandle body, MethodHandle init, MethodHandle... sources) {
        int skipped = body.type.result == void.class ? 1 : 2;
        Class<?>[] parameters = body.type.parameters;
        Lists.require(parameters.length >= skipped && (skipped == 1 || parameters[0] == body.type.result), "bad body parameters");
        Lists.require(init == null || init.type.result == body.type.result, "init and body return types must match");
        Class<?>[] arguments = Lists.slice(parameters, skipped, parameters.length);
        for (MethodHandle source : sources) {
            arguments = parameters.length == skipped ? longest(arguments, source, 0) : arguments;
        }
        for (MethodHandle part : Lists.join(sources, Lists.one(init))) {
            Lists.require(part == null || isPrefix(part.type.parameters, arguments), "found non-effectively identical parameter type lists");
        }
        return arguments;
    }

    private static Object step(Steps steps, MethodHandle body, Object variable, Object value, Object[] args) throws Throwable {
        return call(steps, body, withVariable(body.type.result, variable, Lists.join(Lists.one(value), args)));
    }

    static MethodHandle counted(MethodHandle start, MethodHandle end, MethodHandle init, MethodHandle body) {
        Class<?> result = body.type.result;
        Class<?>[] arguments = arguments(body, init, start, end);
        Lists.require(start.type.result == int.class && end.type.result == int.class
                && body.type.parameters[result == void.class ? 0 : 1] == int.class, "the counter must be an int");
        return new MethodHandle(MethodType.of(result, arguments), (steps, args) -> {
            Object limit = call(steps, end, args);
            Object[] first = {initial(steps, init, result, args), call(steps, start, args)};
            return steps.repeat(new Class<?>[] {result, int.class}, first,
                    (inner, variables) -> inner.help("isLess", variables[1], limit),
                    (inner, variables) -> step(inner, body, variables[0], variables[1], args),
                    (inner, variables) -> inner.help("next", variables[1]));
        });
    }

    static MethodHandle iterated(MethodHandle iterator, MethodHandle init, MethodHandle body) {
        Class<?> result = body.type.result;
        boolean takesArguments = body.type.parameters.length > (result == void.class ? 1 : 2);
        MethodType fromIterable = MethodType.methodType(Iterator.class, takesArguments ? arguments(body, null)[0] : Iterable.class);
        Lists.require(iterator != null || Iterable.class.isAssignableFrom(fromIterable.parameters[0]), "the first argument must be an Iterable");
        MethodHandle source = iterator != null ? iterator : new MethodHandle(fromIterable, args -> ((Iterable<?>) args[0]).iterator());
        Lists.require(Iterator.class.isAssignableFrom(source.type.result), "the iterator must return an Iterator");
        Class<?>[] arguments = arguments(body, init, source);
        Class<?> element = body.type.parameters[result == void.class ? 0 : 1];
        return new MethodHandle(MethodType.of(result, arguments), (steps, args) -> {
            Object elements = call(steps, source, args);
            Steps.Recipe trip = (inner, variables) -> {
                Object next = inner.convert(inner.help("nextElement", elements), Object.class, element, false);
                return step(inner, body, variables[0], next, args);
            };
            Object[] first = Lists.one(initial(steps, init, result, args));
            return steps.repeat(new Class<?>[] {result}, first, (inner, variables) -> inner.help("hasNext", elements), trip);
        });
    }
}
