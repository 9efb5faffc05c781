package java.lang.invoke;

import java.io.Serializable;
import java.util.List;
import jdk.internal.reflect.Boxes;
import jdk.internal.reflect.Members;
import jdk.internal.reflect.Types;

/** The parameters and result of a method handle. There is one instance for each. */
public final class MethodType implements Serializable {
    private static final long serialVersionUID = 292L;
    private static final MethodType[] INTERNED = new MethodType[1024];
    /** By their number of parameters. */
    private static final MethodType[] GENERIC = new MethodType[16];

    final Class<?> result;
    final Class<?>[] parameters;
    private transient MethodType next;
    /** What {@code bindTo} makes of it. */
    private transient MethodType withoutFirst;

    private MethodType(Class<?> result, Class<?>[] parameters) {
        this.result = result;
        this.parameters = parameters;
    }

    /** It keeps the array. */
    static MethodType of(Class<?> result, Class<?>[] parameters) {
        int words = 0;
        for (Class<?> parameter : parameters) {
            Lists.require(parameter.getClass() != null && parameter != void.class, "parameter type cannot be void");
            words += parameter == long.class || parameter == double.class ? 2 : 1;
        }
        if (words > 255) {
            throw badCount(words);
        }
        MethodType made = new MethodType(result, parameters);
        int bucket = made.hashCode() & INTERNED.length - 1;
        synchronized (INTERNED) {
            for (MethodType known = INTERNED[bucket]; known != null; known = known.next) {
                if (known.equals(made)) {
                    return known;
                }
            }
            made.next = INTERNED[bucket];
            INTERNED[bucket] = made;
        }
        return made;
    }

    private static IllegalArgumentException badCount(int count) {
        return new IllegalArgumentException("bad parameter count " + count);
    }

    public static MethodType methodType(Class<?> result) {
        return of(result, Lists.NO_TYPES);
    }

    public static MethodType methodType(Class<?> result, Class<?> parameter) {
        return of(result, new Class<?>[] {parameter});
    }

    public static MethodType methodType(Class<?> result, Class<?>[] parameters) {
        return of(result, parameters.clone());
    }

    public static MethodType methodType(Class<?> result, List<Class<?>> parameters) {
        return of(result, Lists.types(parameters));
    }

    public static MethodType methodType(Class<?> result, Class<?> first, Class<?>... rest) {
        return of(result, Lists.splice(rest, 0, 0, Lists.one(first)));
    }

    public static MethodType methodType(Class<?> result, MethodType parameters) {
        return of(result, parameters.parameters);
    }

    public static MethodType genericMethodType(int count) {
        if (count < 0 || count >= GENERIC.length) {
            return genericMethodType(count, false);
        }
        if (GENERIC[count] == null) {
            GENERIC[count] = genericMethodType(count, false);
        }
        return GENERIC[count];
    }

    public static MethodType genericMethodType(int count, boolean finalArray) {
        if (count < 0) {
            throw badCount(count);
        }
        return of(Object.class, Lists.join(Lists.repeat(Object.class, count), finalArray ? Lists.one(Object[].class) : Lists.NOTHING));
    }

    public static MethodType fromMethodDescriptorString(String descriptor, ClassLoader loader) {
        int close = descriptor.lastIndexOf(')');
        Lists.require(descriptor.startsWith("(") && close > 0 && close + 1 < descriptor.length(), "not a method descriptor: " + descriptor);
        MethodType type;
        try {
            type = resolve(descriptor, loader == null ? ClassLoader.getSystemClassLoader() : loader);
        } catch (NoClassDefFoundError missing) {
            Lists.require(descriptor.indexOf(';') > 0, "not a method descriptor: " + descriptor);
            throw new TypeNotPresentException(descriptor, missing);
        }
        Lists.require(type.toMethodDescriptorString().equals(descriptor), "not a method descriptor: " + descriptor);
        return type;
    }

    static MethodType resolve(String descriptor, ClassLoader loader) {
        return of(Types.resolve(loader, descriptor.substring(descriptor.lastIndexOf(')') + 1)), Types.parameters(loader, descriptor));
    }

    public Class<?> returnType() {
        return result;
    }

    public int parameterCount() {
        return parameters.length;
    }

    public Class<?> parameterType(int index) {
        return parameters[index];
    }

    public Class<?> lastParameterType() {
        return parameters.length == 0 ? void.class : parameters[parameters.length - 1];
    }

    public Class<?>[] parameterArray() {
        return parameters.clone();
    }

    public List<Class<?>> parameterList() {
        return List.of(parameters);
    }

    MethodType splice(int at, int removed, Class<?>... added) {
        if (at < 0 || removed < 0 || at > parameters.length - removed) {
            throw new IndexOutOfBoundsException(Integer.toString(at));
        }
        if (at != 0 || removed != 1 || added.length != 0) {
            return of(result, Lists.splice(parameters, at, removed, added));
        }
        if (withoutFirst == null) {
            withoutFirst = of(result, Lists.splice(parameters, 0, 1, added));
        }
        return withoutFirst;
    }

    public MethodType changeReturnType(Class<?> type) {
        return of(type, parameters);
    }

    public MethodType changeParameterType(int index, Class<?> type) {
        return splice(index, 1, type);
    }

    public MethodType insertParameterTypes(int at, Class<?>... types) {
        return splice(at, 0, types);
    }

    public MethodType insertParameterTypes(int at, List<Class<?>> types) {
        return splice(at, 0, Lists.types(types));
    }

    public MethodType appendParameterTypes(Class<?>... types) {
        return splice(parameters.length, 0, types);
    }

    public MethodType appendParameterTypes(List<Class<?>> types) {
        return appendParameterTypes(Lists.types(types));
    }

    public MethodType dropParameterTypes(int start, int end) {
        return splice(start, end - start);
    }

    private interface Mapping {
        Class<?> apply(Class<?> type);
    }

    private MethodType map(Mapping mapping) {
        Class<?>[] mapped = parameters.clone();
        for (int i = 0; i < mapped.length; i++) {
            mapped[i] = mapping.apply(mapped[i]);
        }
        return of(mapping.apply(result), mapped);
    }

    public MethodType erase() {
        return map(type -> type.isPrimitive() ? type : Object.class);
    }

    public MethodType generic() {
        return genericMethodType(parameters.length);
    }

    public MethodType wrap() {
        return map(Boxes::boxedType);
    }

    public MethodType unwrap() {
        MethodType opened = map(type -> Boxes.primitiveOf(type) != null ? Boxes.primitiveOf(type) : type);
        return result == Void.class ? opened.changeReturnType(void.class) : opened;
    }

    public boolean hasPrimitives() {
        return wrap() != this;
    }

    public boolean hasWrappers() {
        return unwrap() != this;
    }

    public String toMethodDescriptorString() {
        StringBuilder text = new StringBuilder("(");
        for (Class<?> parameter : parameters) {
            text.append(parameter.descriptorString());
        }
        return text.append(')').append(result.descriptorString()).toString();
    }

    /** The letter of each parameter, and then that of the result. */
    String letters() {
        StringBuilder letters = new StringBuilder();
        for (Class<?> parameter : parameters) {
            letters.append(Boxes.letter(parameter));
        }
        return letters.append(Boxes.letter(result)).toString();
    }

    public String descriptorString() {
        return toMethodDescriptorString();
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof MethodType type && type.result == result && Members.areSame(type.parameters, parameters);
    }

    @Override
    public int hashCode() {
        int hash = 31 + result.hashCode();
        for (Class<?> parameter : parameters) {
            hash = 31 * hash + parameter.hashCode();
        }
        return hash;
    }

    @Override
    public String toString() {
        StringBuilder text = new StringBuilder("(");
        for (int i = 0; i < parameters.length; i++) {
            text.append(i == 0 ? "" : ",").append(parameters[i].getSimpleName());
        }
        return text.append(')').append(result.getSimpleName()).toString();
    }

    private Object readResolve() {
        return methodType(result, parameters);
    }
}
