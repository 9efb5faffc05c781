package jdk.internal.reflect;

import static jdk.internal.reflect.Raw.MEMORY;

import java.lang.annotation.Annotation;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Member;
import java.lang.reflect.Modifier;
import java.lang.reflect.Wrappers;

/**
 * A field, method or constructor as the VM has it. Reflection and method handles are both built on it.
 *
 * <p>Its natives, and its accesses of fields, trust their callers: a receiver must be an instance of the owner, and each
 * value one of its type. The compiler folds the fields of a constant slot that are final, or are set once.
 */
public final class Slot {
    public static final int FIELD = 0;
    public static final int METHOD = 1;
    public static final int CONSTRUCTOR = 2;
    public static final int SYNTHETIC = 0x1000;
    public static final int ENUM = 0x4000;

    public final Class<?> owner;
    public final int kind;
    /** Its position among the owner's fields, or among its methods and constructors. */
    final int index;
    public final int modifiers;
    public final String name;
    public final String descriptor;
    /** That of a field's type, or of a method's result. */
    public final char letter;
    /** A field's offset into an instance or, if it is static, its address. */
    public final long location;
    public final boolean isPublicToAll;
    private final boolean hasReceiver;
    /** The class that a constructor makes. Serialization runs an ancestor's constructor on it. */
    private Class<?> allocated;
    private Class<?>[] parameters;
    private volatile Annotation[] annotations;
    private Class<?> lastUser;
    private int calls;

    // Set once.
    private Class<?> type;
    private boolean isOwnerInitialised;
    /** It and {@code lastUser} have passed the check of access, and would with any receiver. */
    private Class<?> firstUser;
    /** Null until the member has been called often. */
    public Accessor accessor;

    Slot(Class<?> owner, int kind, int index, int modifiers, String name, String descriptor, char letter, long location,
            boolean isPublicToAll) {
        this.owner = owner;
        this.kind = kind;
        this.index = index;
        this.modifiers = modifiers;
        this.name = name;
        this.descriptor = descriptor;
        this.letter = letter;
        this.location = location;
        this.isPublicToAll = isPublicToAll;
        hasReceiver = kind != CONSTRUCTOR && (modifiers & Modifier.STATIC) == 0;
        allocated = owner;
    }

    /** The slot behind a {@code Field}, {@code Method} or {@code Constructor}. */
    public static native Slot of(Member member);

    /** A new instance of one of those classes, or of {@code RecordComponent}, for this slot. */
    @SuppressWarnings("unchecked")
    public <T> T wrap(Class<T> wrapper) {
        return (T) Wrappers.wrap(this, wrapper);
    }

    /** This constructor, run on a new instance of a subclass. */
    public Slot constructing(Class<?> subclass) {
        Slot copy = new Slot(owner, kind, index, modifiers, name, descriptor, letter, location, isPublicToAll);
        copy.allocated = subclass.asSubclass(owner);
        return copy;
    }

    public boolean isSame(Slot other) {
        return owner == other.owner && kind == other.kind && index == other.index;
    }

    public boolean hasReceiver() {
        return hasReceiver;
    }

    /** The type of a field, or of a method's result. */
    public Class<?> type() {
        if (type == null) {
            Raw.rarely();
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

    /** Whether these are its parameters. A method whose own have other names does not load them, since they may be missing. */
    boolean takes(Class<?>[] wanted) {
        return (parameters != null || namesParameters(wanted)) && Members.areSame(parameters(), wanted);
    }

    private boolean namesParameters(Class<?>[] wanted) {
        int at = 1;
        for (Class<?> parameter : wanted) {
            if (parameter == null || !descriptor.startsWith(parameter.descriptorString(), at)) {
                return false;
            }
            at += parameter.descriptorString().length();
        }
        return descriptor.charAt(at) == ')';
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
        return !needsKin(user) || (kind == CONSTRUCTOR ? user == owner : !hasReceiver() || user.isInstance(receiver));
    }

    private boolean needsKin(Class<?> user) {
        return (modifiers & Modifier.PROTECTED) != 0 && !sharesPackage(user) && user.getClassLoader() != null;
    }

    /** Whether {@link #checkAccess} is known to let this class pass. */
    public boolean hasAdmitted(Class<?> user) {
        return user == firstUser || user == lastUser;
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
        if (hasReceiver && needsKin(user)) {
            return;
        }
        if (firstUser == null) {
            firstUser = user;
        }
        lastUser = user;
    }

    /** Checks the receiver or, for a static member, initialises the owner. */
    public void checkReceiver(Object receiver) {
        if (hasReceiver && owner.isInstance(receiver)) {
            return;
        }
        if (!hasReceiver && isOwnerInitialised) {
            MEMORY.orderRawAccesses();
            return;
        }
        Raw.rarely();
        if (!hasReceiver) {
            Types.initialise(owner);
            // This thread may be the one that is still initialising it.
            if (Types.isInitialised(owner)) {
                MEMORY.storeFence();
                isOwnerInitialised = true;
            }
        } else if (receiver == null) {
            throw new NullPointerException("null receiver");
        } else {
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

    // Calls.

    /** {@code Method.invoke}, on a receiver that has been checked. */
    public Object invoke(Object receiver, Object[] args) throws InvocationTargetException {
        Object[] converted = convertArguments(args);
        countCall();
        try {
            return call(receiver, converted, true);
        } catch (Throwable thrown) {
            throw new InvocationTargetException(thrown);
        }
    }

    /** {@code Constructor.newInstance}. */
    public Object construct(Object[] args) throws InstantiationException, InvocationTargetException {
        Object[] converted = convertArguments(args);
        Object object = allocate();
        countCall();
        try {
            call(object, converted, false);
        } catch (Throwable thrown) {
            throw new InvocationTargetException(thrown);
        }
        return object;
    }

    /** An accessor initialises no class, so that an initialiser's error never passes for the member's own. */
    private void countCall() {
        if (accessor != null || ++calls < MethodWriter.HOT) {
            return;
        }
        calls = 0;
        try {
            // Whoever finds the accessor of a constructor does not ask again whether it is an enum's.
            boolean makesEnum = kind == CONSTRUCTOR && (owner.getModifiers() & ENUM) != 0;
            if (hasReceiver || Types.isInitialised(allocated) && !makesEnum) {
                accessor = Accessor.of(this, allocated);
                calls = Integer.MIN_VALUE;
            }
        } catch (StackOverflowError | OutOfMemoryError noRoom) {
            // The call itself may still fit, and a later one tries again.
        }
    }

    public Class<?> allocated() {
        return allocated;
    }

    public boolean canAllocate() {
        return (Types.flags(allocated) & (Modifier.ABSTRACT | Modifier.INTERFACE)) == 0;
    }

    /** An instance for this constructor to run on. */
    public Object allocate() throws InstantiationException {
        if (!canAllocate()) {
            String what = allocated.isInterface() ? "interface " : "abstract class ";
            throw new InstantiationException("Can't instantiate " + what + allocated.getTypeName());
        }
        return allocate(allocated);
    }

    /** An instance of a class that may have instances. No constructor runs. */
    public static native Object allocate(Class<?> type);

    /** Runs this method or, if {@code dispatch}, what the receiver's class has for it. It throws whatever that does. */
    public Object call(Object receiver, Object[] args, boolean dispatch) {
        return letter == 'L' ? callForObject(receiver, args, dispatch) : Boxes.box(letter, callForBits(receiver, args, dispatch));
    }

    private native Object callForObject(Object receiver, Object[] args, boolean dispatch);

    private native long callForBits(Object receiver, Object[] args, boolean dispatch);

    // Fields. The owner of a static one has been initialised. The tests of the letter are not a switch, because the
    // compiler is quicker to leave out the branches that it has not seen.

    private Object base(Object receiver) {
        return hasReceiver ? Raw.instance(owner, receiver) : null;
    }

    private boolean isVolatile() {
        return (modifiers & Modifier.VOLATILE) != 0;
    }

    private void afterRead() {
        if (isVolatile()) {
            MEMORY.loadFence();
        }
    }

    /** The bits of a primitive field of this size. */
    public long read(Object receiver, int size) {
        long bits = MEMORY.read(base(receiver), location, size);
        afterRead();
        return bits;
    }

    public void write(Object receiver, int size, long bits) {
        if (!isVolatile()) {
            MEMORY.write(base(receiver), location, size, bits);
            return;
        }
        MEMORY.storeFence();
        MEMORY.write(base(receiver), location, size, bits);
        MEMORY.fullFence();
    }

    private void writeReference(Object receiver, Object value) {
        if (!isVolatile()) {
            MEMORY.putReference(base(receiver), location, value);
            return;
        }
        MEMORY.storeFence();
        MEMORY.putReference(base(receiver), location, value);
        MEMORY.fullFence();
    }

    public Object get(Object receiver) {
        if (letter == 'L') {
            Object value = MEMORY.getReference(base(receiver), location);
            afterRead();
            return value;
        }
        if (letter == 'I') {
            return (int) read(receiver, 4);
        }
        if (letter == 'J') {
            return read(receiver, 8);
        }
        if (letter == 'Z') {
            return read(receiver, 1) != 0;
        }
        if (letter == 'D') {
            return Double.longBitsToDouble(read(receiver, 8));
        }
        return Boxes.box(letter, read(receiver, Boxes.size(letter)));
    }

    /** Whether {@link #set} can take this value as it is. */
    public boolean holds(Object value) {
        return letter == 'L' ? value == null || type().isInstance(value) : Boxes.isBoxOf(value, letter);
    }

    public void set(Object receiver, Object value) {
        if (letter == 'L') {
            writeReference(receiver, value);
        } else if (letter == 'I') {
            write(receiver, 4, (Integer) value);
        } else if (letter == 'J') {
            write(receiver, 8, (Long) value);
        } else {
            write(receiver, Boxes.size(letter), Boxes.bits(value));
        }
    }
}
