package org.json;

/** The conversions that the typed getters share. Each gives null for a value that has no such form. */
final class Coercion {
    private Coercion() {}

    static Boolean asBoolean(Object value) {
        if (value instanceof String text && (text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false"))) {
            return text.length() == 4;
        }
        return value instanceof Boolean flag ? flag : null;
    }

    /** A string counts by way of {@code double}, even on its way to a {@code long}. */
    static Number asNumber(Object value) {
        try {
            return value instanceof String text ? Double.valueOf(text) : value instanceof Number number ? number : null;
        } catch (NumberFormatException notANumber) {
            return null;
        }
    }

    static <T> T required(T converted, Object value, Object place, String type) throws JSONException {
        if (converted == null) {
            throw mismatch(value, " at " + place, type);
        }
        return converted;
    }

    static JSONException mismatch(Object value, String place, String type) {
        return new JSONException(
                "Value " + value + place + " of type " + value.getClass().getName() + " cannot be converted to " + type);
    }

    /** Returns the value, unless it is a number that JSON cannot write. */
    static <T> T finite(T value) throws JSONException {
        if (value instanceof Number number && !Double.isFinite(number.doubleValue())) {
            throw new JSONException("Forbidden numeric value: " + number.doubleValue());
        }
        return value;
    }
}
