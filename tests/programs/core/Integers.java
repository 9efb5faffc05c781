/** Text conversion, bit operations and exact arithmetic of the integer types, around every power of two. */
public class Integers {
    static long digest;

    static void mix(long value) {
        digest = digest * 1000003 + value;
    }

    static long exact(int operation, long a, long b) {
        switch (operation) {
            case 0: return Math.addExact(a, b);
            case 1: return Math.subtractExact(a, b);
            case 2: return Math.multiplyExact(a, b);
            case 3: return Math.addExact((int) a, (int) b);
            case 4: return Math.multiplyExact((int) a, (int) b);
            case 5: return Math.negateExact(a) + Math.toIntExact(b);
            default: return Math.floorDiv(a, b) ^ Math.floorMod(a, b) ^ Math.floorMod((int) a, (int) b | 1);
        }
    }

    static void parse(String text, int radix) {
        StringBuilder line = new StringBuilder(text + ":");
        for (int kind = 0; kind < 7; kind++) {
            try {
                line.append(' ').append((Object) switch (kind) {
                    case 0 -> Integer.parseInt(text, radix);
                    case 1 -> Long.parseLong(text, radix);
                    case 2 -> Integer.parseUnsignedInt(text, radix);
                    case 3 -> Long.parseUnsignedLong(text, radix);
                    case 4 -> Byte.parseByte(text, radix);
                    case 5 -> Short.decode(text);
                    default -> Long.decode(text);
                });
            } catch (NumberFormatException e) {
                line.append('[').append(e.getMessage()).append(']');
            }
        }
        System.out.println(line);
    }

    public static void main(String[] args) {
        long[] values = new long[64 * 4];
        for (int i = 0; i < values.length; i++) {
            values[i] = ((1L << i / 4) - i % 2) * (i % 4 < 2 ? 1 : -1);
        }
        for (long a : values) {
            int n = (int) a;
            mix((a + " " + n + Long.toHexString(a) + Integer.toString(n, 7) + Long.toUnsignedString(a)).hashCode());
            mix(Long.parseLong(Long.toString(a, 36), 36) + Integer.toBinaryString(n).hashCode());
            mix(Long.reverse(a) + Long.reverseBytes(a) + Integer.reverse(n) + Integer.reverseBytes(n));
            mix(Long.bitCount(a) + Long.numberOfLeadingZeros(a) * 99 + Long.numberOfTrailingZeros(a) * 9999);
            mix(Integer.bitCount(n) + Integer.numberOfLeadingZeros(n) * 99 + Integer.numberOfTrailingZeros(n) * 9999);
            mix(Long.highestOneBit(a) + Integer.highestOneBit(n) + Long.signum(a) + Long.hashCode(a));
            for (long b : values) {
                mix(Math.multiplyHigh(a, b) + Long.rotateLeft(a, (int) b) + Integer.rotateRight(n, (int) b));
                mix(b == 0 ? 0 : Long.divideUnsigned(a, b) * 7 + Long.remainderUnsigned(a, b) + Long.compareUnsigned(a, b));
            }
        }
        System.out.println(digest);
        for (long power = 1; power > 0 && power <= 1_000_000_000_000_000_000L; power *= 10) {
            System.out.println((power - 1) + " " + power + " " + -power + " " + (int) power);
        }
        long[] edges = {0, -1, 3, Integer.MAX_VALUE, Integer.MIN_VALUE, Long.MAX_VALUE, Long.MIN_VALUE};
        for (int operation = 0; operation < 7; operation++) {
            for (long a : edges) {
                for (long b : edges) {
                    try {
                        mix(exact(operation, a, b));
                    } catch (ArithmeticException e) {
                        mix(operation == 6 ? 0 : e.getMessage().hashCode());
                    }
                }
            }
            System.out.println(digest);
        }
        String texts = "|+|-0|+12|010|0x7f|-#80|0x-1|128|2147483648|-2147483648|4294967296|-9223372036854775808|"
                + "9223372036854775808|18446744073709551615|18446744073709551616|1_0|\u0661\u0662";
        for (String text : texts.split("\\|")) {
            parse(text, 10);
        }
        parse("Ff", 16);
        parse("1", 37);
        System.out.println((Integer.valueOf(127) == Integer.valueOf(127)) + " " + (Long.valueOf(-128) == Long.valueOf(-128)));
    }
}
