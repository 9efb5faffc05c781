package jdk.internal.reflect;

import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.GenericDeclaration;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import sun.reflect.generics.factory.CoreReflectionFactory;
import sun.reflect.generics.factory.GenericsFactory;
import sun.reflect.generics.repository.ClassRepository;
import sun.reflect.generics.repository.ConstructorRepository;
import sun.reflect.generics.repository.FieldRepository;
import sun.reflect.generics.repository.MethodRepository;
import sun.reflect.generics.scope.ClassScope;
import sun.reflect.generics.scope.ConstructorScope;
import sun.reflect.generics.scope.MethodScope;

/** Generic signatures, which the JDK's own parser reads. */
public final class Generics {
    private Generics() {}

    private static GenericsFactory factory(GenericDeclaration declaration) {
        if (declaration instanceof Method method) {
            return CoreReflectionFactory.make(method, MethodScope.make(method));
        }
        if (declaration instanceof Constructor<?> constructor) {
            return CoreReflectionFactory.make(constructor, ConstructorScope.make(constructor));
        }
        return CoreReflectionFactory.make(declaration, ClassScope.make((Class<?>) declaration));
    }

    public static TypeVariable<?>[] variables(GenericDeclaration declaration, String signature) {
        if (signature == null) {
            return new TypeVariable<?>[0];
        }
        return declaration instanceof Class
                ? ClassRepository.make(signature, factory(declaration)).getTypeParameters()
                : ConstructorRepository.make(signature, factory(declaration)).getTypeParameters();
    }

    public static Type superclass(Class<?> type, String signature) {
        return ClassRepository.make(signature, factory(type)).getSuperclass();
    }

    public static Type[] interfaces(Class<?> type, String signature) {
        return ClassRepository.make(signature, factory(type)).getSuperInterfaces();
    }

    public static Type ofField(Class<?> owner, String signature) {
        return FieldRepository.make(signature, factory(owner)).getGenericType();
    }

    public static Type[] parameters(Executable executable, String signature) {
        return ConstructorRepository.make(signature, factory(executable)).getParameterTypes();
    }

    public static Type[] exceptions(Executable executable, String signature) {
        return ConstructorRepository.make(signature, factory(executable)).getExceptionTypes();
    }

    public static Type result(Method method, String signature) {
        return MethodRepository.make(signature, factory(method)).getReturnType();
    }

    /** Type variables as they are declared, followed by {@code suffix}; nothing if there are none. */
    public static String declare(TypeVariable<?>[] variables, String suffix) {
        StringBuilder text = new StringBuilder();
        for (TypeVariable<?> variable : variables) {
            text.append(text.length() == 0 ? "<" : ",").append(variable.getName());
            Type[] bounds = variable.getBounds();
            for (int i = 0; i < bounds.length && (bounds.length > 1 || bounds[0] != Object.class); i++) {
                text.append(i == 0 ? " extends " : " & ").append(bounds[i].getTypeName());
            }
        }
        return variables.length == 0 ? "" : text + ">" + suffix;
    }

    public static UnsupportedOperationException noTypeAnnotations() {
        return new UnsupportedOperationException("type annotations are not supported: DEX files do not keep them");
    }
}
