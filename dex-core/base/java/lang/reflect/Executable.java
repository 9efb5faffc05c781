package java.lang.reflect;

import java.lang.annotation.Annotation;
import jdk.internal.reflect.Annotations;
import jdk.internal.reflect.Generics;
import jdk.internal.reflect.Metadata;
import jdk.internal.reflect.Slot;

/** What methods and constructors share. */
public abstract class Executable extends AccessibleObject implements Member, GenericDeclaration {
    private static final int VARARGS = 0x80;

    Executable(Slot slot) {
        super(slot);
    }

    @Override
    public Class<?> getDeclaringClass() {
        return slot.owner;
    }

    @Override
    public abstract String getName();

    @Override
    public int getModifiers() {
        return slot.modifiers;
    }

    @Override
    public boolean isSynthetic() {
        return (slot.modifiers & Slot.SYNTHETIC) != 0;
    }

    public boolean isVarArgs() {
        return (slot.modifiers & VARARGS) != 0;
    }

    public Class<?>[] getParameterTypes() {
        return slot.parameters().clone();
    }

    public int getParameterCount() {
        return slot.parameters().length;
    }

    public Class<?>[] getExceptionTypes() {
        return Metadata.classes(slot.owner, slot.metadata("Throws", "value"));
    }

    @Override
    public abstract TypeVariable<?>[] getTypeParameters();

    public Type[] getGenericParameterTypes() {
        String signature = slot.genericSignature();
        return signature == null ? getParameterTypes() : Generics.parameters(this, signature);
    }

    public Type[] getGenericExceptionTypes() {
        String signature = slot.genericSignature();
        return signature == null || signature.indexOf('^') < 0 ? getExceptionTypes() : Generics.exceptions(this, signature);
    }

    public Parameter[] getParameters() {
        Object[] names = Metadata.array(slot.metadata("MethodParameters", "names"));
        Object[] flags = Metadata.array(slot.metadata("MethodParameters", "accessFlags"));
        Parameter[] parameters = new Parameter[getParameterCount()];
        if (names.length != flags.length || names.length > 0 && names.length != parameters.length) {
            throw new MalformedParametersException("Wrong number of parameters in MethodParameters attribute");
        }
        for (int i = 0; i < parameters.length; i++) {
            String name = i < names.length ? (String) names[i] : null;
            parameters[i] = new Parameter(this, i, name, i < flags.length ? (Integer) flags[i] : 0);
        }
        return parameters;
    }

    public Annotation[][] getParameterAnnotations() {
        return Annotations.ofParameters(slot);
    }

    public AnnotatedType getAnnotatedReturnType() {
        throw Generics.noTypeAnnotations();
    }

    public AnnotatedType getAnnotatedReceiverType() {
        throw Generics.noTypeAnnotations();
    }

    public AnnotatedType[] getAnnotatedParameterTypes() {
        throw Generics.noTypeAnnotations();
    }

    public AnnotatedType[] getAnnotatedExceptionTypes() {
        throw Generics.noTypeAnnotations();
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Executable executable && executable.slot.isSame(slot);
    }

    @Override
    public int hashCode() {
        int ofClass = slot.owner.getName().hashCode();
        return this instanceof Method ? ofClass ^ slot.name.hashCode() : ofClass;
    }

    @Override
    public String toString() {
        return modifiers() + head(false) + list(slot.parameters(), false, getExceptionTypes());
    }

    public String toGenericString() {
        return modifiers() + Generics.declare(getTypeParameters(), " ") + head(true)
                + list(getGenericParameterTypes(), isVarArgs(), getGenericExceptionTypes());
    }

    /** What comes between the modifiers and the parameters. */
    abstract String head(boolean generic);

    private String modifiers() {
        int access = slot.modifiers & Modifier.constructorModifiers();
        if (!(this instanceof Method method)) {
            return Modifier.prefix(access);
        }
        int rest = slot.modifiers & Modifier.methodModifiers() & ~access;
        return Modifier.prefix(access) + (method.isDefault() ? "default " : "") + Modifier.prefix(rest);
    }

    private static String list(Type[] parameters, boolean varArgs, Type[] exceptions) {
        StringBuilder text = new StringBuilder("(");
        for (int i = 0; i < parameters.length; i++) {
            text.append(i == 0 ? "" : ",").append(parameters[i].getTypeName());
        }
        if (varArgs && text.charAt(text.length() - 1) == ']') {
            text.replace(text.length() - 2, text.length(), "...");
        }
        text.append(')');
        for (int i = 0; i < exceptions.length; i++) {
            text.append(i == 0 ? " throws " : ",").append(exceptions[i].getTypeName());
        }
        return text.toString();
    }
}
