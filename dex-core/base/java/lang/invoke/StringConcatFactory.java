package java.lang.invoke;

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
        return new ConstantCallSite(new MethodHandle(type, args -> {
            StringBuilder text = new StringBuilder();
            for (int i = 0, argument = 0, constant = 0; i < recipe.length(); i++) {
                char c = recipe.charAt(i);
                text.append(c == ARGUMENT ? args[argument++] : c == CONSTANT ? fixed[constant++] : (Object) c);
            }
            return text.toString();
        }));
    }

    private static int count(String recipe, char tag) {
        return recipe.length() - recipe.replace(String.valueOf(tag), "").length();
    }
}
