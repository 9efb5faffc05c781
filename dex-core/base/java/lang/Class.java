package java.lang;

import java.io.InputStream;
import java.io.Serializable;
import java.lang.annotation.Annotation;
import java.lang.constant.ClassDesc;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.AnnotatedType;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.GenericDeclaration;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.net.URL;
import java.security.ProtectionDomain;
import java.util.Optional;
import jdk.internal.loader.BootLoader;
import jdk.internal.reflect.Accessor;
import jdk.internal.reflect.Annotations;
import jdk.internal.reflect.Generics;
import jdk.internal.reflect.Members;
import jdk.internal.reflect.Metadata;
import jdk.internal.reflect.Raw;
import jdk.internal.reflect.Slot;

/** A class, interface, array class or primitive type. The VM makes instances without running a constructor. */
public final class Class<T> implements Serializable, GenericDeclaration, Type, AnnotatedElement {
    private static final long serialVersionUID = 3206093459760846163L;
    private static final int ANNOTATION = 0x2000;
    /** The VM adds this to the flags of a primitive type. */
    private static final int PRIMITIVE = 0x10000;

    // The VM sets these before any code sees the object.
    private transient int id;
    private transient int flags;
    private transient ClassLoader classLoader;
    private transient Class<?> componentType;
    private transient Class<? super T> superclass;

    // These are set once, when they are first needed.
    private transient String name;
    private transient String simpleName;
    private transient String packageName;
    private transient String descriptor;
    /** The modifiers with the sign bit set. */
    private transient int modifiers;
    /** The constructor that {@link #newInstance} has found, and the first class that it has let use that. */
    private transient Slot plainConstructor;
    private transient Class<?> instantiator;
    /** See {@code Members.table}. */
    private transient Slot[][] members;
    private transient volatile Annotation[] annotations;
    private transient volatile Annotation[] withInherited;
    private transient volatile T[] enumConstants;

    /** The JDK's {@code ClassValue} keeps its table here. */
    transient ClassValue.ClassValueMap classValueMap;

    private Class() {}

    public static Class<?> forName(String name) throws ClassNotFoundException {
        return forName(name, true, Slot.caller().getClassLoader());
    }

    public static Class<?> forName(Module module, String name) {
        try {
            Class<?> found = forName(name, false, module.getClassLoader());
            return found.getModule() == module ? found : null;
        } catch (ClassNotFoundException missing) {
            return null;
        }
    }

    public static native Class<?> forName(String name, boolean initialise, ClassLoader loader)
            throws ClassNotFoundException;

    public String getName() {
        if (name == null) {
            name = binaryName().intern();
        }
        return name;
    }

    private native String binaryName();

    @Override
    public native String getTypeName();

    public String descriptorString() {
        if (descriptor == null) {
            descriptor = descriptor();
        }
        return descriptor;
    }

    private native String descriptor();

    public String getSimpleName() {
        if (simpleName == null) {
            simpleName = findSimpleName();
        }
        return simpleName;
    }

    private String findSimpleName() {
        if (isArray()) {
            return componentType.getSimpleName() + "[]";
        }
        String inner = innerName();
        return inner != null ? inner : getName().substring(getName().lastIndexOf('.') + 1);
    }

    /** Null for a top-level class, and empty for an anonymous one. */
    private native String innerName();

    public String getCanonicalName() {
        if (!isArray() && innerName() == null) {
            return getName();
        }
        Class<?> outer = isArray() ? componentType : getDeclaringClass();
        String start = outer == null ? null : outer.getCanonicalName();
        return start == null ? null : start + (isArray() ? "[]" : "." + getSimpleName());
    }

    public Package getPackage() {
        return isArray() || isPrimitive() ? null : Package.of(classLoader, getPackageName());
    }

    public String getPackageName() {
        if (packageName == null) {
            packageName = findPackageName();
        }
        return packageName;
    }

    private String findPackageName() {
        if (isArray() || isPrimitive()) {
            return isArray() ? componentType.getPackageName() : "java.lang";
        }
        // Serialization compares these by identity.
        return getName().substring(0, Math.max(getName().lastIndexOf('.'), 0)).intern();
    }

    public Optional<ClassDesc> describeConstable() {
        return Optional.of(ClassDesc.ofDescriptor(descriptorString()));
    }

    @Override
    public String toString() {
        return (isInterface() ? "interface " : isPrimitive() ? "" : "class ") + getName();
    }

    public String toGenericString() {
        if (isPrimitive() || isArray()) {
            Class<?> element = this;
            while (element.isArray()) {
                element = element.componentType;
            }
            return element.getName() + Generics.declare(element.getTypeParameters(), "") + getTypeName().substring(element.getName().length());
        }
        String words = Modifier.toString(getModifiers() & Modifier.classModifiers());
        String kind = isAnnotation() ? "@interface" : isInterface() ? "interface" : isEnum() ? "enum" : isRecord() ? "record" : "class";
        return (words.isEmpty() ? "" : words + " ") + kind + " " + getName() + Generics.declare(getTypeParameters(), "");
    }

    public ClassLoader getClassLoader() {
        return classLoader;
    }

    public Module getModule() {
        return Module.of(classLoader);
    }

    public Class<?> getComponentType() {
        return componentType;
    }

    public Class<?> componentType() {
        return componentType;
    }

    public native Class<?> arrayType();

    public boolean isArray() {
        return componentType != null;
    }

    public static Class<?> forPrimitiveName(String name) {
        Class<?>[] types = {
            void.class, boolean.class, byte.class, char.class, short.class, int.class, long.class, float.class, double.class
        };
        for (Class<?> type : types) {
            if (name.equals(type.getName())) {
                return type;
            }
        }
        return null;
    }

    public boolean isPrimitive() {
        return (flags & PRIMITIVE) != 0;
    }

    public int getModifiers() {
        if (modifiers == 0) {
            modifiers = findModifiers() | Integer.MIN_VALUE;
        }
        return modifiers & Integer.MAX_VALUE;
    }

    private int findModifiers() {
        if (isArray()) {
            return flags & ~Modifier.PUBLIC | componentType.getModifiers() & Modifier.constructorModifiers();
        }
        if (innerName() != null && Metadata.element(this, null, "InnerClass", "accessFlags") instanceof Integer declared) {
            return declared & 0xFFFF;
        }
        return flags & ~PRIMITIVE;
    }

    public boolean isInterface() {
        return (flags & Modifier.INTERFACE) != 0;
    }

    public boolean isSynthetic() {
        return (getModifiers() & Slot.SYNTHETIC) != 0;
    }

    public boolean isHidden() {
        return false;
    }

    public boolean isRecord() {
        return getSuperclass() == Record.class;
    }

    public boolean isAnnotation() {
        return (flags & ANNOTATION) != 0;
    }

    public boolean isEnum() {
        return getSuperclass() == Enum.class;
    }

    public boolean isAnonymousClass() {
        return "".equals(innerName());
    }

    public Class<? super T> getSuperclass() {
        return superclass;
    }

    public native Class<?>[] getInterfaces();

    public native boolean isInstance(Object object);

    public native boolean isAssignableFrom(Class<?> other);

    @SuppressWarnings("unchecked")
    public T cast(Object object) {
        if (object != null && !isInstance(object)) {
            Raw.rarely();
            throw new ClassCastException("Cannot cast " + object.getClass().getName() + " to " + getName());
        }
        return (T) object;
    }

    @SuppressWarnings("unchecked")
    public <U> Class<? extends U> asSubclass(Class<U> other) {
        if (!other.isAssignableFrom(this)) {
            throw new ClassCastException(this + " cannot be cast to " + other.getName());
        }
        return (Class<? extends U>) this;
    }

    public boolean desiredAssertionStatus() {
        return false;
    }

    public T[] getEnumConstants() {
        return isEnum() ? getEnumConstantsShared().clone() : null;
    }

    T[] getEnumConstantsShared() {
        if (enumConstants == null && isEnum()) {
            enumConstants = enumValues();
        }
        return enumConstants;
    }

    private native T[] enumValues();

    public ProtectionDomain getProtectionDomain() {
        return new ProtectionDomain(null, null, classLoader, null);
    }

    public Object[] getSigners() {
        return null;
    }

    // Nesting.

    public boolean isLocalClass() {
        return innerName() != null && !isAnonymousClass() && getDeclaringClass() == null;
    }

    public boolean isMemberClass() {
        return getDeclaringClass() != null;
    }

    public Class<?> getDeclaringClass() {
        Class<?> outer = isAnonymousClass() ? null : Metadata.type(this, Metadata.element(this, null, "EnclosingClass", "value"));
        // A local class of an initialiser names its class in the same way, but has a number in its name.
        boolean isLocal = outer != null && getName().startsWith(outer.getName() + "$")
                && Character.isDigit((getName() + " ").charAt(outer.getName().length() + 1));
        return isLocal ? null : outer;
    }

    public Class<?> getEnclosingClass() {
        Object outer = Metadata.element(this, null, "EnclosingClass", "value");
        return Metadata.type(this, outer != null ? outer : Metadata.element(this, null, "EnclosingMethod", "value"));
    }

    public Method getEnclosingMethod() {
        Slot slot = Metadata.enclosing(this, Slot.METHOD);
        return slot == null ? null : slot.wrap(Method.class);
    }

    public Constructor<?> getEnclosingConstructor() {
        Slot slot = Metadata.enclosing(this, Slot.CONSTRUCTOR);
        return slot == null ? null : slot.wrap(Constructor.class);
    }

    public Class<?>[] getDeclaredClasses() {
        return Metadata.classes(this, Metadata.element(this, null, "MemberClasses", "value"));
    }

    public Class<?>[] getClasses() {
        Class<?>[] found = {};
        for (Class<?> type = this; type != null; type = type.getSuperclass()) {
            for (Class<?> member : type.getDeclaredClasses()) {
                found = Modifier.isPublic(member.getModifiers()) ? Annotations.append(found, member) : found;
            }
        }
        return found;
    }

    public Class<?> getNestHost() {
        Class<?> host = Metadata.type(this, Metadata.element(this, null, "NestHost", "host"));
        return host != null ? host : this;
    }

    public boolean isNestmateOf(Class<?> other) {
        return other.getNestHost() == getNestHost();
    }

    public Class<?>[] getNestMembers() {
        Class<?> host = getNestHost();
        Class<?>[] found = {host};
        for (Class<?> member : Metadata.classes(host, Metadata.element(host, null, "NestMembers", "classes"))) {
            found = Annotations.append(found, member);
        }
        return found;
    }

    public boolean isSealed() {
        return getPermittedSubclasses() != null;
    }

    public Class<?>[] getPermittedSubclasses() {
        Object permitted = Metadata.element(this, null, "PermittedSubclasses", "value");
        return permitted == null ? null : Metadata.classes(this, permitted);
    }

    // Generics.

    @Override
    @SuppressWarnings("unchecked")
    public TypeVariable<Class<T>>[] getTypeParameters() {
        return (TypeVariable<Class<T>>[]) Generics.variables(this, Metadata.signature(this, null));
    }

    public Type getGenericSuperclass() {
        String signature = Metadata.signature(this, null);
        return signature == null || isInterface() ? getSuperclass() : Generics.superclass(this, signature);
    }

    public Type[] getGenericInterfaces() {
        String signature = Metadata.signature(this, null);
        return signature == null ? getInterfaces() : Generics.interfaces(this, signature);
    }

    public AnnotatedType getAnnotatedSuperclass() {
        throw Generics.noTypeAnnotations();
    }

    public AnnotatedType[] getAnnotatedInterfaces() {
        throw Generics.noTypeAnnotations();
    }

    // Members.

    public Field[] getDeclaredFields() {
        return Members.wrap(Members.resolved(this, Slot.FIELD), Field.class);
    }

    public Field[] getFields() {
        return Members.wrap(Members.publicFields(this), Field.class);
    }

    public Field getDeclaredField(String name) throws NoSuchFieldException {
        return Members.declaredField(this, name).wrap(Field.class);
    }

    public Field getField(String name) throws NoSuchFieldException {
        return Members.field(Members.publicFields(this), name).wrap(Field.class);
    }

    public Method[] getDeclaredMethods() {
        return Members.wrap(Members.resolved(this, Slot.METHOD), Method.class);
    }

    public Method[] getMethods() {
        return Members.wrap(Members.publicMethods(this), Method.class);
    }

    public Method getDeclaredMethod(String name, Class<?>... parameters) throws NoSuchMethodException {
        return Members.method(this, Members.declared(this, Slot.METHOD), name.toString(), parameters).wrap(Method.class);
    }

    public Method getMethod(String name, Class<?>... parameters) throws NoSuchMethodException {
        return Members.method(this, Members.publicMethods(this), name.toString(), parameters).wrap(Method.class);
    }

    public Constructor<?>[] getDeclaredConstructors() {
        return Members.wrap(Members.resolved(this, Slot.CONSTRUCTOR), Constructor.class);
    }

    public Constructor<?>[] getConstructors() {
        return Members.wrap(Members.onlyPublic(Members.declared(this, Slot.CONSTRUCTOR)), Constructor.class);
    }

    @SuppressWarnings("unchecked")
    public Constructor<T> getDeclaredConstructor(Class<?>... parameters) throws NoSuchMethodException {
        return Members.method(this, Members.declared(this, Slot.CONSTRUCTOR), "<init>", parameters).wrap(Constructor.class);
    }

    @SuppressWarnings("unchecked")
    public Constructor<T> getConstructor(Class<?>... parameters) throws NoSuchMethodException {
        Slot[] candidates = Members.onlyPublic(Members.declared(this, Slot.CONSTRUCTOR));
        return Members.method(this, candidates, "<init>", parameters).wrap(Constructor.class);
    }

    /** Null unless the file says what they are, since fields alone do not keep their order. */
    public RecordComponent[] getRecordComponents() {
        Object names = Metadata.element(this, null, "Record", "componentNames");
        Slot[] fields = {};
        for (Object component : Metadata.array(names)) {
            for (Slot field : Members.declared(this, Slot.FIELD)) {
                fields = field.name.equals(component) ? Members.append(fields, field) : fields;
            }
        }
        return names == null ? null : Members.wrap(fields, RecordComponent.class);
    }

    @SuppressWarnings("unchecked")
    public T newInstance() throws InstantiationException, IllegalAccessException {
        Slot constructor = plainConstructor;
        if (constructor == null || !constructor.isPublicToAll && Slot.caller() != instantiator) {
            constructor = checkInstantiation();
        }
        try {
            Accessor accessor = constructor.accessor;
            if (accessor == null) {
                Raw.rarely();
                return (T) constructor.construct(null);
            }
            return (T) accessor.call(null, null);
        } catch (InvocationTargetException wrapper) {
            throw Class.<Error>unchecked(wrapper.getCause());
        }
    }

    @SuppressWarnings("unchecked")
    private static <E extends Throwable> E unchecked(Throwable thrown) throws E {
        throw (E) thrown;
    }

    private Slot checkInstantiation() throws InstantiationException, IllegalAccessException {
        Raw.rarely();
        if (Modifier.isAbstract(getModifiers()) || isInterface()) {
            throw new InstantiationException(shown() + " cannot be instantiated");
        }
        Class<?> user = Slot.caller();
        if (!Slot.canName(user, this)) {
            throw new IllegalAccessException(shown() + " is not accessible from " + user.shown());
        }
        for (Slot constructor : Members.declared(this, Slot.CONSTRUCTOR)) {
            if (constructor.descriptor.equals("()V")) {
                if (!constructor.isAccessibleTo(user, null)) {
                    throw new IllegalAccessException(constructor.describe() + " is not accessible from " + user.shown());
                }
                if (plainConstructor == null) {
                    instantiator = user;
                    plainConstructor = constructor;
                }
                return constructor;
            }
        }
        throw new InstantiationException(shown() + " has no zero argument constructor");
    }

    private String shown() {
        return "java.lang.Class<" + getTypeName() + ">";
    }

    // Annotations.

    @Override
    public Annotation[] getDeclaredAnnotations() {
        if (Annotations.showsBuildAnnotations()) {
            return Annotations.ofClass(this);
        }
        if (annotations == null) {
            annotations = Annotations.ofClass(this);
        }
        return annotations.clone();
    }

    @Override
    public Annotation[] getAnnotations() {
        return sharedAnnotations().clone();
    }

    private Annotation[] sharedAnnotations() {
        if (Annotations.showsBuildAnnotations()) {
            return findAnnotations();
        }
        if (withInherited == null) {
            withInherited = findAnnotations();
        }
        return withInherited;
    }

    private Annotation[] findAnnotations() {
        Annotation[] own = getDeclaredAnnotations();
        Annotation[] all = {};
        for (Annotation inherited : getSuperclass() == null ? all : getSuperclass().getAnnotations()) {
            Class<? extends Annotation> type = inherited.annotationType();
            if (Annotations.meta(type, "Inherited") != null && Annotations.find(own, type) == null) {
                all = Annotations.append(all, inherited);
            }
        }
        for (Annotation annotation : own) {
            all = Annotations.append(all, annotation);
        }
        return all;
    }

    @Override
    public <A extends Annotation> A getAnnotation(Class<A> type) {
        return Annotations.find(sharedAnnotations(), type);
    }

    @Override
    public <A extends Annotation> A[] getAnnotationsByType(Class<A> type) {
        A[] own = getDeclaredAnnotationsByType(type);
        boolean inherits = own.length == 0 && getSuperclass() != null && Annotations.meta(type, "Inherited") != null;
        return inherits ? getSuperclass().getAnnotationsByType(type) : own;
    }

    // Resources.

    private String resourcePath(String resource) {
        String folder = getPackageName().replace('.', '/');
        return resource.startsWith("/") ? resource.substring(1) : folder.isEmpty() ? resource : folder + "/" + resource;
    }

    public URL getResource(String resource) {
        String path = resourcePath(resource);
        return classLoader == null ? BootLoader.findResource(path) : classLoader.getResource(path);
    }

    public InputStream getResourceAsStream(String resource) {
        String path = resourcePath(resource);
        return classLoader == null ? BootLoader.findResourceAsStream(null, path) : classLoader.getResourceAsStream(path);
    }
}
