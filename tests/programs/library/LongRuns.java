//! needs: jdk
//! skip: interp-gc jit-gc: its arrays are too large to move at every allocation
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Base64;
import java.util.Random;
import java.util.zip.Adler32;
import java.util.zip.CRC32;

/** The routines for text and arrays, at short lengths and across the ends of the pieces in which they take long runs. */
public class LongRuns {
    static final int PIECE = 3 << 18;

    public static void main(String[] args) {
        for (int at = PIECE - 3; at <= PIECE + 1; at++) {
            acrossPieces(at);
        }
        shortRuns();
        base64();
        numbers();
    }

    static void acrossPieces(int at) {
        String text = "\u00e9" + "a".repeat(at - 1) + "\ud83d\ude00\u20acb" + "a".repeat(at);
        String other = text.replace('b', 'c');
        byte[] bytes = text.getBytes(UTF_8);
        System.out.println(text.indexOf('b') + " " + text.lastIndexOf('b') + " " + text.indexOf("\u20acba")
                + " " + text.lastIndexOf("\u20acba") + " " + text.indexOf("ac") + " " + text.compareTo(other)
                + " " + bytes.length + " " + new String(bytes, UTF_8).equals(text)
                + " " + Arrays.mismatch(bytes, other.getBytes(UTF_8)));
    }

    static void shortRuns() {
        long hash = 0;
        for (int length = 1; length < 70; length += 4) {
            for (int place = 0; place < length; place += 5) {
                double[] doubles = new double[length];
                double[] changed = doubles.clone();
                changed[place] = -0.0;
                doubles[0] = Double.NaN;
                changed[0] = Double.longBitsToDouble(0x7ff8000000000001L);
                short[] shorts = new short[length + 1];
                shorts[place + 1] = 256;
                ByteBuffer direct = ByteBuffer.allocateDirect(length).put(place, (byte) 1);
                hash = 31 * hash + Arrays.mismatch(doubles, changed) + direct.mismatch(ByteBuffer.allocate(length));
                hash = 31 * hash + Arrays.mismatch(shorts, 1, length + 1, new short[length], 0, length);
            }
        }
        String text = "abcabc";
        for (int from : new int[] {Integer.MIN_VALUE, -1, 0, 3, 5, 6, 7, Integer.MAX_VALUE}) {
            hash = 31 * hash + text.indexOf('a', from) + 8 * text.lastIndexOf('a', from) + text.lastIndexOf(-1, from);
            hash = 31 * hash + text.indexOf("", from) + 8 * text.lastIndexOf("", from) + 64 * text.lastIndexOf("bc", from);
        }
        System.out.println(hash + " " + "x".repeat(300).hashCode() + " " + Arrays.toString("a\ud800b".getBytes(UTF_8)));
    }

    static void base64() {
        Random random = new Random(1);
        for (int length : new int[] {0, 1, 2, 3, 47, 48, 385, 1000, PIECE + 5}) {
            byte[] bytes = new byte[length];
            random.nextBytes(length > 1000 ? new byte[0] : bytes);
            byte[] plain = Base64.getEncoder().encode(bytes);
            byte[] url = Base64.getUrlEncoder().withoutPadding().encode(bytes);
            byte[] lines = length > 1000 ? plain : Base64.getMimeEncoder().encode(bytes);
            boolean areBack = Arrays.equals(bytes, Base64.getDecoder().decode(plain))
                    && Arrays.equals(bytes, Base64.getUrlDecoder().decode(url))
                    && (length > 1000 || Arrays.equals(bytes, Base64.getMimeDecoder().decode(lines)));
            System.out.println(checksum(plain) + " " + checksum(url) + " " + checksum(lines) + " " + areBack);
        }
        byte[] damaged = Base64.getEncoder().encode(new byte[900]);
        damaged[700] = '-';
        try {
            Base64.getDecoder().decode(damaged);
        } catch (IllegalArgumentException e) {
            System.out.println(e.getMessage());
        }
    }

    static long checksum(byte[] bytes) {
        CRC32 crc = new CRC32();
        crc.update(bytes);
        return crc.getValue();
    }

    static void numbers() {
        CRC32 crc = new CRC32();
        Adler32 adler = new Adler32();
        for (int i = -300; i < 300; i++) {
            crc.update(i);
            adler.update(i);
        }
        System.out.println(crc.getValue() + " " + adler.getValue());
        for (String text : new String[] {"1.5", " 1.5 ", "NaN", "-0", "1e400", "0x1p3f", "0." + "3".repeat(40), "\u0131"}) {
            try {
                System.out.println(Double.parseDouble(text) + " " + Float.parseFloat(text));
            } catch (NumberFormatException e) {
                System.out.println("not a number");
            }
        }
    }
}
