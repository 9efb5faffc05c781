package jdk.internal.reflect;

import java.lang.annotation.Annotation;
import java.lang.reflect.Member;
import java.lang.reflect.Modifier;

/**
 * A field, method or constructor as the VM has it. Reflection and method handles are both built on it.
 *
 * <p>Its natives trust their callers: a receiver must be an instance of the owner, and each value one of its type.
 */
public final class Slot {
    public static final int FIELD = 0;
    public static final int METHOD = 1;
    public static final int CONSTRUCTOR = 2;
    public static final int SYNTHETIC = 0x1000;
    public static final int ENUM = 0x4000;

    /** Marks an invocation handler whose checked exceptions a proxy does not wrap. */
    public interface Transparent {}

    public final Class<?> owner;
    public final int kind;
    /** Its position among the owner's fields, or among its methods and constructors. */
    final int index;
    public final int modifiers;
    public final String name;
    public final String descriptor;
    /** The class that a constructor makes. Serialization runs an ancestor's constructor on it. */
    private Class<?> allocated;
    private Class<?> type;
    private Class<?>[] parameters;
    private volatile Annotation[] annotations;

    Slot(Class<?> owner, int kind, int index, int modifiers, String name, String descriptor) {
        this.owner = owner;
        this.kind = kind;
        this.index = index;
        this.modifiers = modifiers;
        this.name = name;
        this.descriptor = descriptor;
        allocated = owner;
    }

    /** The slot behind a {@code Field}, {@code Method} or {@code Constructor}. */
    public static native Slot of(Member member);

    /** A new instance of one of those classes, or of {@code RecordComponent}, for this slot. */
    public native <T> T wrap(Class<T> wrapper);

    /** This constructor, run on a new instance of a subclass. */
    public Slot constructing(Class<?> subclass) {
        Slot copy = new Slot(owner, kind, index, modifiers, name, descriptor);
        copy.allocated = subclass.asSubclass(owner);
        return copy;
    }

    public boolean isSame(Slot other) {
        return owner == other.owner && kind == other.kind && index == other.index;
    }

    public boolean hasReceiver() {
        return kind != CONSTRUCTOR && (modifiers & Modifier.STATIC) == 0;
    }

    /** The type of a field, or of a method's result. */
    public Class<?> type() {
        if (type == null) {
            String own = kind == FIELD ? descriptor : descriptor.substring(descriptor.lastIndexOf(')') + 1);
            type = Types.resolve(owner.getClassLoader(), own);
        }
        return type;
    }

    /** Shared, and not to be changed. */
    public Class<?>[] parameters() {
        if (parameters == null) {
            parameters = Types.parameters(owner.getClassLoader(), descriptor);
        }
        return parameters;
    }

    /** Shared, and not to be changed. */
    public Annotation[] annotations() {
        if (Annotations.showsBuildAnnotations()) {
            return Annotations.decodeAll(owner, Metadata.read(owner, this, -1, false));
        }
        if (annotations == null) {
            annotations = Annotations.decodeAll(owner, Metadata.read(owner, this, -1, false));
        }
        return annotations;
    }

    /** An element of one of its {@code dalvik.annotation} annotations; null if there is none. */
    public Object metadata(String annotation, String element) {
        return Metadata.element(owner, this, annotation, element);
    }

    public String genericSignature() {
        return Metadata.signature(owner, this);
    }

    /** As ART's messages write it. */
    public native String describe();

    // Access.

    /** The class that has called reflection or a method handle. */
    public static native Class<?> caller();

    /** Whether a class is part of the library's workings, which programs may not name. */
    public static native boolean isInternal(Class<?> type);

    /** Whether code in {@code user} may name a class. */
    public static native boolean canName(Class<?> user, Class<?> type);

    /** Whether its modifiers let code in {@code user} use it. */
    public native boolean canUse(Class<?> user);

    public static boolean isPublic(Class<?> type) {
        return (Types.flags(type) & Modifier.PUBLIC) != 0;
    }

    public boolean isPublicToAll() {
        return (modifiers & Modifier.PUBLIC) != 0 && isPublic(owner) && !isInternal(owner);
    }

    /** Whether a program may switch off its access checks. The VM's safety rests on what the library hides. */
    public boolean isOpen() {
        if (owner.getClassLoader() != null || owner.getName().equals("sun.misc.Unsafe") && kind == FIELD || describesPath()) {
            return true;
        }
        // It does not rest on the framework, whose hidden members apps often reach.
        if (owner.getName().startsWith("android.")) {
            return true;
        }
        boolean isFinalField = kind == FIELD && (modifiers & Modifier.FINAL) != 0 && hasReceiver();
        return (modifiers & (Modifier.PUBLIC | Modifier.PROTECTED)) != 0 && !isInternal(owner) && !isFinalField
                && (isPublic(owner) || kind == METHOD && (modifiers & Modifier.PUBLIC) != 0);
    }

    /** Whether it is one of the private fields through which Android's programs find a loader's files. They are read-only. */
    public boolean describesPath() {
        return kind == FIELD && owner.getClassLoader() == null && owner.getName().startsWith("dalvik.system.")
                && (name.equals("pathList") || name.equals("dexElements") || name.equals("dexFile") || name.equals("mFileName"));
    }

    /** As on Android, a public member of an application's class is open even if the class is not public. */
    public boolean isAccessibleTo(Class<?> user, Object receiver) {
        if (!canUse(user) || owner.getClassLoader() == null && !canName(user, owner)) {
            return false;
        }
        boolean needsKin = (modifiers & Modifier.PROTECTED) != 0 && !sharesPackage(user) && user.getClassLoader() != null;
        return !needsKin || (kind == CONSTRUCTOR ? user == owner : !hasReceiver() || user.isInstance(receiver));
    }

    public boolean sharesPackage(Class<?> user) {
        return user.getClassLoader() == owner.getClassLoader() && user.getPackageName().equals(owner.getPackageName());
    }

    public void checkAccess(Class<?> user, Object receiver) throws IllegalAccessException {
        if (!isAccessibleTo(user, receiver)) {
            String words = Modifier.toString(modifiers & (kind == FIELD ? Modifier.fieldModifiers() : Modifier.methodModifiers()));
            throw new IllegalAccessException("Class java.lang.Class<" + user.getTypeName() + "> cannot access "
                    + (words.isEmpty() ? "" : words + " ") + (kind == FIELD ? " field " : " method ") + describe()
                    + " of class java.lang.Class<" + owner.getTypeName() + ">");
        }
    }

    /** Checks the receiver or, for a static member, initialises the owner. */
    public void checkReceiver(Object receiver) {
        if (!hasReceiver()) {
            Types.initialise(owner);
        } else if (receiver == null) {
            throw new NullPointerException("null receiver");
        } else if (!owner.isInstance(receiver)) {
            throw new IllegalArgumentException(
                    "Expected receiver of type " + owner.getTypeName() + ", but got " + receiver.getClass().getTypeName());
        }
    }

    /** A private copy of the arguments, each of exactly its parameter's type. */
    public Object[] convertArguments(Object[] args) {
        Class<?>[] types = parameters();
        Object[] converted = new Object[args == null ? 0 : args.length];
        if (converted.length != types.length) {
            throw new IllegalArgumentException("Wrong number of arguments; expected " + types.length + ", got " + converted.length);
        }
        for (int i = 0; i < types.length; i++) {
            Object given = args[i];
            converted[i] = Boxes.widen(given, types[i]);
            if (converted[i] == Boxes.MISMATCH) {
                throw new IllegalArgumentException("method " + owner.getTypeName() + "." + name + " argument " + (i + 1) + " has type "
                        + types[i].getTypeName() + ", got " + (given == null ? "null" : given.getClass().getTypeName()));
            }
        }
        return converted;
    }

    // Use.

    /** An instance for this constructor to run on. */
    public Object allocate() throws InstantiationException {
        if ((Types.flags(allocated) & (Modifier.ABSTRACT | Modifier.INTERFACE)) != 0) {
            String what = allocated.isInterface() ? "interface " : "abstract class ";
            throw new InstantiationException("Can't instantiate " + what + allocated.getTypeName());
        }
        return allocate(allocated);
    }

    private static native Object allocate(Class<?> type);

    /** Runs this method or, if {@code dispatch}, what the receiver's class has for it. It throws whatever that does. */
    public Object call(Object receiver, Object[] args, boolean dispatch) {
        char result = descriptor.charAt(descriptor.lastIndexOf(')') + 1);
        if (result == 'L' || result == '[') {
            return callForObject(receiver, args, dispatch);
        }
        return Boxes.box(result, callForBits(receiver, args, dispatch));
    }

    private native Object callForObject(Object receiver, Object[] args, boolean dispatch);

    private native long callForBits(Object receiver, Object[] args, boolean dispatch);

    public Object get(Object receiver) {
        return descriptor.length() > 1 ? getObject(receiver) : Boxes.box(descriptor.charAt(0), getBits(receiver));
    }

    private native Object getObject(Object receiver);

    private native long getBits(Object receiver);

    public native void set(Object receiver, Object value);

    /** A field's offset into an instance or, if it is static, its address. */
    public native long location();
}
