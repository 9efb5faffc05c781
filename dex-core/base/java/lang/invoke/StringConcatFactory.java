package java.lang.invoke;

import jdk.internal.reflect.Boxes;
import jdk.internal.reflect.Slot;

/** Joins strings for DEX that was built without desugaring. */
public final class StringConcatFactory {
    private static final char ARGUMENT = '\1';
    private static final char CONSTANT = '\2';

    private StringConcatFactory() {}

    public static CallSite makeConcat(MethodHandles.Lookup caller, String name, MethodType type) throws StringConcatException {
        return makeConcatWithConstants(caller, name, type, String.valueOf(ARGUMENT).repeat(type.parameters.length));
    }

    public static CallSite makeConcatWithConstants(MethodHandles.Lookup caller, String name, MethodType type, String recipe,
            Object... constants) throws StringConcatException {
        Object[] fixed = constants.clone();
        boolean fits = type.result.isAssignableFrom(String.class) && count(recipe, ARGUMENT) == type.parameters.length;
        if (!fits || count(recipe, CONSTANT) != fixed.length) {
            throw new StringConcatException("the recipe does not fit " + type + " and " + fixed.length + " constants");
        }
        return new ConstantCallSite(new MethodHandle(type, (steps, args) -> join(steps, recipe, type, args, fixed)));
    }

    private static Object join(Steps steps, String recipe, MethodType type, Object[] args, Object[] constants) throws Throwable {
        Object text = steps.use(Direct.CONSTRUCTOR, Direct.find(StringBuilder.class, Slot.CONSTRUCTOR, "<init>", "()V"), Lists.NOTHING);
        int argument = 0;
        int constant = 0;
        int start = 0;
        for (int i = 0; i <= recipe.length(); i++) {
            boolean isTag = i < recipe.length() && (recipe.charAt(i) == ARGUMENT || recipe.charAt(i) == CONSTANT);
            if ((isTag || i == recipe.length()) && start < i) {
                append(steps, text, recipe.substring(start, i), String.class);
            }
            if (isTag && recipe.charAt(i) == ARGUMENT) {
                append(steps, text, args[argument], type.parameters[argument++]);
            } else if (isTag) {
                append(steps, text, constants[constant++], Object.class);
            }
            start = isTag ? i + 1 : start;
        }
        return steps.use(Direct.VIRTUAL, method("toString", "()Ljava/lang/String;"), Lists.one(text));
    }

    private static void append(Steps steps, Object text, Object value, Class<?> type) throws Throwable {
        char letter = Boxes.letter(type);
        Class<?> taken = letter == 'B' || letter == 'S' ? int.class : letter != 'L' || type == String.class ? type : Object.class;
        Slot append = method("append", "(" + taken.descriptorString() + ")Ljava/lang/StringBuilder;");
        steps.use(Direct.VIRTUAL, append, new Object[] {text, steps.convert(value, type, taken, false)});
    }

    private static Slot method(String name, String descriptor) {
        return Direct.find(StringBuilder.class, Slot.METHOD, name, descriptor);
    }

    private static int count(String recipe, char tag) {
        return recipe.length() - recipe.replace(String.valueOf(tag), "").length();
    }
}
