package java.lang.reflect;

import java.lang.annotation.Annotation;
import jdk.internal.reflect.Annotations;
import jdk.internal.reflect.Generics;
import jdk.internal.reflect.Slot;

/** A parameter of a method or constructor. */
public final class Parameter implements AnnotatedElement {
    private static final int MANDATED = 0x8000;

    private final Executable executable;
    private final int index;
    private final String name;
    private final int modifiers;

    Parameter(Executable executable, int index, String name, int modifiers) {
        boolean isIllegal = name != null && (name.isEmpty() || name.chars().anyMatch(c -> ".;[/".indexOf(c) >= 0));
        if (isIllegal || (modifiers & ~(Modifier.FINAL | Slot.SYNTHETIC | MANDATED)) != 0) {
            throw new MalformedParametersException(isIllegal ? "Invalid parameter name \"" + name + "\"" : "Invalid parameter modifiers");
        }
        this.executable = executable;
        this.index = index;
        this.name = name;
        this.modifiers = modifiers;
    }

    public Executable getDeclaringExecutable() {
        return executable;
    }

    public boolean isNamePresent() {
        return name != null;
    }

    public String getName() {
        return name != null ? name : "arg" + index;
    }

    public int getModifiers() {
        return modifiers;
    }

    public boolean isImplicit() {
        return (modifiers & MANDATED) != 0;
    }

    public boolean isSynthetic() {
        return (modifiers & Slot.SYNTHETIC) != 0;
    }

    public boolean isVarArgs() {
        return executable.isVarArgs() && index == executable.getParameterCount() - 1;
    }

    public Class<?> getType() {
        return executable.slot.parameters()[index];
    }

    /** A generic signature leaves out the parameters that the compiler has put in front. */
    public Type getParameterizedType() {
        Type[] declared = executable.getGenericParameterTypes();
        int position = index - (executable.getParameterCount() - declared.length);
        return position < 0 ? getType() : declared[position];
    }

    public AnnotatedType getAnnotatedType() {
        throw Generics.noTypeAnnotations();
    }

    @Override
    public <T extends Annotation> T getAnnotation(Class<T> type) {
        return Annotations.find(getDeclaredAnnotations(), type);
    }

    @Override
    public Annotation[] getAnnotations() {
        return getDeclaredAnnotations();
    }

    @Override
    public Annotation[] getDeclaredAnnotations() {
        Annotation[][] listed = executable.getParameterAnnotations();
        return index < listed.length ? listed[index] : new Annotation[0];
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Parameter parameter && parameter.executable.equals(executable) && parameter.index == index;
    }

    @Override
    public int hashCode() {
        return executable.hashCode() ^ index;
    }

    @Override
    public String toString() {
        String type = getParameterizedType().getTypeName();
        String shown = isVarArgs() ? type.substring(0, type.length() - 2) + "..." : type;
        return Modifier.prefix(modifiers & Modifier.FINAL) + shown + " " + getName();
    }
}
