package java.lang;

import java.io.InputStream;
import java.io.Serializable;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.net.URL;

/** A class, interface, array class or primitive type. The VM makes instances without running a constructor. */
public final class Class<T> implements Serializable {
    private static final long serialVersionUID = 3206093459760846163L;
    private static final int INTERFACE = 0x200;
    private static final int SYNTHETIC = 0x1000;
    private static final int ANNOTATION = 0x2000;

    private transient int id;
    private transient ClassLoader classLoader;
    private transient Class<?> componentType;
    private transient String name;
    private transient volatile T[] enumConstants;

    /** The JDK's {@code ClassValue} keeps its table here. */
    transient ClassValue.ClassValueMap classValueMap;

    private Class() {}

    public static Class<?> forName(String name) throws ClassNotFoundException {
        return forName(name, true, callerLoader());
    }

    public static native Class<?> forName(String name, boolean initialise, ClassLoader loader)
            throws ClassNotFoundException;

    private static native ClassLoader callerLoader();

    public String getName() {
        if (name == null) {
            name = binaryName().intern();
        }
        return name;
    }

    private native String binaryName();

    public native String getTypeName();

    public native String descriptorString();

    public String getSimpleName() {
        if (isArray()) {
            return componentType.getSimpleName() + "[]";
        }
        String inner = innerName();
        return inner != null ? inner : getName().substring(getName().lastIndexOf('.') + 1);
    }

    /** Null for a top-level class, and empty for an anonymous one. */
    private native String innerName();

    public String getCanonicalName() {
        return innerName() == null ? getTypeName() : getTypeName().replace('$', '.');
    }

    public String getPackageName() {
        if (isArray() || isPrimitive()) {
            return isArray() ? componentType.getPackageName() : "java.lang";
        }
        return getName().substring(0, Math.max(getName().lastIndexOf('.'), 0));
    }

    @Override
    public String toString() {
        return (isInterface() ? "interface " : isPrimitive() ? "" : "class ") + getName();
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

    public native boolean isPrimitive();

    public native int getModifiers();

    public boolean isInterface() {
        return (getModifiers() & INTERFACE) != 0;
    }

    public boolean isSynthetic() {
        return (getModifiers() & SYNTHETIC) != 0;
    }

    public boolean isAnnotation() {
        return (getModifiers() & ANNOTATION) != 0;
    }

    public boolean isEnum() {
        return getSuperclass() == Enum.class;
    }

    public boolean isAnonymousClass() {
        return "".equals(innerName());
    }

    public native Class<? super T> getSuperclass();

    public native Class<?>[] getInterfaces();

    public native boolean isInstance(Object object);

    public native boolean isAssignableFrom(Class<?> other);

    @SuppressWarnings("unchecked")
    public T cast(Object object) {
        if (object != null && !isInstance(object)) {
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

    // The following have no natives, so each throws UnsatisfiedLinkError with its name.

    public native Method[] getDeclaredMethods();

    public native Method getDeclaredMethod(String name, Class<?>... parameters) throws NoSuchMethodException;

    public native Method getMethod(String name, Class<?>... parameters) throws NoSuchMethodException;

    public native Field getDeclaredField(String name) throws NoSuchFieldException;

    public native Constructor<T> getDeclaredConstructor(Class<?>... parameters) throws NoSuchMethodException;

    public native URL getResource(String name);

    public native InputStream getResourceAsStream(String name);
}
