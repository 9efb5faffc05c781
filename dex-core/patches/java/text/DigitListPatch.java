package java.text;

/** ICU rounds the digits that a double prints as, and not its exact value: 2.675 is a tie. */
final class DigitListPatch {
    private DigitListPatch() {}

    public static void set(DigitList self, boolean isNegative, String digits, boolean wasRoundedUp, boolean isExact, int mostDigits,
            boolean isFixedPoint) {
        call_set(self, isNegative, digits, false, true, mostDigits, isFixedPoint);
    }

    private static native void call_set(DigitList self, boolean isNegative, String digits, boolean wasRoundedUp, boolean isExact,
            int mostDigits, boolean isFixedPoint);
}
