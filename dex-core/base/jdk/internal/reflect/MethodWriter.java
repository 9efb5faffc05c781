package jdk.internal.reflect;

/**
 * Writes the method {@code call} of a new subclass, as a list of steps that the VM turns into its register IR and verifies.
 *
 * <p>A variable has the letter of its type, and every reference is an {@code Object}: the VM adds the casts that each step
 * needs. The code may use any class and member, so whoever asks for it has checked access. Values that it is given are
 * fields of the instance, so code that differs only in those shares a class.
 */
public final class MethodWriter {
    /** How often a member or a handle is used before code is written for it. That takes as long as these uses have lost. */
    public static final int HOT = 64;

    // The steps, as the VM numbers them.
    private static final int GIVEN = 0;
    private static final int LITERAL = 1;
    private static final int TYPE = 2;
    private static final int CONVERT = 3;
    private static final int ALLOCATE = 4;
    private static final int USE = 5;
    private static final int NEW_ARRAY = 6;
    private static final int LENGTH = 7;
    private static final int GET_ELEMENT = 8;
    private static final int PUT_ELEMENT = 9;
    private static final int LABEL = 10;
    private static final int JUMP = 11;
    private static final int IF_ZERO = 12;
    private static final int IF_DIFFERENT = 13;
    private static final int UNLESS_INSTANCE = 14;
    private static final int PROTECT = 15;
    private static final int CATCH = 16;
    private static final int THROW = 17;
    private static final int RETURN = 18;

    /** Stands for no variable, or no label. */
    private static final int NONE = -1;

    /** The ways to use a member. {@code EXACT} calls a method or a constructor with no dispatch. */
    public static final int GET = 0;
    public static final int PUT = 1;
    public static final int CALL = 2;
    public static final int EXACT = 3;

    /** A parameter or a local. Null stands for the result of what has none. */
    public static final class Variable {
        final int index;
        final char letter;

        Variable(int index, char letter) {
            this.index = index;
            this.letter = letter;
        }
    }

    private final Class<?> parent;
    private final StringBuilder letters = new StringBuilder();
    private final StringBuilder givenLetters = new StringBuilder();
    private int[] steps = new int[64];
    private int size;
    /** The classes and slots that the steps name. */
    private Object[] links = {};
    private Object[] given = {};
    private int labels;
    private int handler = NONE;

    /** The first variables that are declared must be the parameters of the parent's {@code call}. */
    public MethodWriter(Class<?> parent) {
        this.parent = parent;
    }

    /** A measure of the code so far. */
    public int size() {
        return size;
    }

    private void add(int... words) {
        if (size + words.length > steps.length) {
            int[] longer = new int[2 * (size + words.length)];
            System.arraycopy(steps, 0, longer, 0, size);
            steps = longer;
        }
        System.arraycopy(words, 0, steps, size, words.length);
        size += words.length;
    }

    private static Object[] append(Object[] some, Object added) {
        Object[] longer = new Object[some.length + 1];
        System.arraycopy(some, 0, longer, 0, some.length);
        longer[some.length] = added;
        return longer;
    }

    private int link(Object classOrSlot) {
        links = append(links, classOrSlot);
        return links.length - 1;
    }

    private static int indexOf(Variable variable) {
        return variable == null ? NONE : variable.index;
    }

    // Values.

    public Variable declare(char letter) {
        if (letter == 'V') {
            return null;
        }
        letters.append(letter);
        return new Variable(letters.length() - 1, letter);
    }

    private Variable define(char letter, int step, int operand) {
        Variable result = declare(letter);
        add(step, result.index, operand);
        return result;
    }

    /** A value of this instance's own. A primitive is given in its box. */
    public Variable given(Object value, char letter) {
        given = append(given, value);
        givenLetters.append(letter);
        return define(letter, GIVEN, given.length - 1);
    }

    public Variable literal(int value) {
        return define('I', LITERAL, value);
    }

    public Variable nothing() {
        return define('L', LITERAL, 0);
    }

    public Variable type(Class<?> type) {
        return type.isPrimitive() ? given(type, 'L') : define('L', TYPE, link(type));
    }

    /** Copies, boxes, casts one primitive to another, or opens a box of exactly the wanted type. */
    public Variable convert(Variable value, char letter) {
        return define(letter, CONVERT, value.index);
    }

    public void assign(Variable variable, Variable value) {
        add(CONVERT, variable.index, value.index);
    }

    // Objects and arrays.

    /** An instance that a constructor is still to be run on. */
    public Variable allocate(Class<?> type) {
        return define('L', ALLOCATE, link(type));
    }

    /** A receiver comes first among the arguments. */
    public Variable use(int way, Slot member, Variable... args) {
        Variable result = declare(way == PUT ? 'V' : member.letter);
        add(USE, indexOf(result), way, link(member), args.length);
        for (Variable argument : args) {
            add(argument.index);
        }
        return result;
    }

    /** Calls the only method of this name in a class of the core. */
    public Variable call(Class<?> owner, String name, Variable... args) {
        return use(CALL, Members.onlyMethod(owner, name), args);
    }

    public Variable newArray(Class<?> arrayType, Variable[] elements) {
        Variable array = define('L', NEW_ARRAY, link(arrayType));
        add(elements.length);
        for (int i = 0; i < elements.length; i++) {
            add(PUT_ELEMENT, elements[i].index, link(arrayType), array.index, i);
        }
        return array;
    }

    public Variable length(Class<?> arrayType, Variable array) {
        Variable length = define('I', LENGTH, link(arrayType));
        add(array.index);
        return length;
    }

    public Variable element(Class<?> arrayType, Variable array, int index) {
        Variable element = define(Boxes.letter(arrayType.getComponentType()), GET_ELEMENT, link(arrayType));
        add(array.index, index);
        return element;
    }

    // Control.

    public int newLabel() {
        return labels++;
    }

    public void place(int label) {
        add(LABEL, label);
    }

    public void jump(int label) {
        add(JUMP, label);
    }

    /** Zero is also null and false. */
    public void jumpIfZero(Variable value, int label) {
        add(IF_ZERO, label, value.index);
    }

    public void jumpIfDifferent(Variable left, Variable right, int label) {
        add(IF_DIFFERENT, label, left.index, right.index);
    }

    public void jumpUnlessInstance(Variable value, Class<?> type, int label) {
        add(UNLESS_INSTANCE, label, value.index, link(type));
    }

    /** Sends whatever the following steps throw to a label. Returns the label to restore when they are written. */
    public int protect(int label) {
        int outer = handler;
        handler = label;
        add(PROTECT, label);
        return outer;
    }

    /** Places a label that was given to {@link #protect}, and returns what has been thrown. */
    public Variable placeHandler(int label) {
        place(label);
        Variable thrown = declare('L');
        add(CATCH, thrown.index);
        return thrown;
    }

    public void raise(Variable thrown) {
        add(THROW, thrown.index);
    }

    public void leave(Variable result) {
        add(RETURN, indexOf(result));
    }

    /**
     * An instance of the class. It is null if the code names two classes of one name, or if it is not {@code essential}
     * and the VM has written too many.
     */
    public Object finish(boolean essential) {
        int[] code = new int[size];
        System.arraycopy(steps, 0, code, 0, size);
        Class<?> type = new Generated(parent, letters.toString(), givenLetters.toString(), code, links).find(essential);
        return type == null ? null : Generated.instantiate(type, given);
    }
}
