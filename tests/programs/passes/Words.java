/** Cases for the {@code words} pass: see docs/testing.md. */
public class Words {
    static int changesLittleEndian(byte[] b, int i) {
        return b[i] & 0xff | (b[i + 1] & 0xff) << 8 | (b[i + 2] & 0xff) << 16 | b[i + 3] << 24;
    }

    static int changesBigEndianSum(byte[] b, int i) {
        return (b[i] << 8 & 0xff00) + (b[i + 1] & 0xff);
    }

    static long changesUnsignedInt(byte[] b) {
        return (b[1] & 0xffL) << 24 | (b[2] & 0xff) << 16 | (b[3] & 0xff) << 8 | b[4] & 0xff;
    }

    static long changesLong(byte[] b, int i) {
        long word = 0;
        for (int k = 0; k < 8; k++) {
            word = word << 8 | b[i + k] & 0xff;
        }
        return word;
    }

    static int leavesSignedHighByte(byte[] b, int i) {
        return b[i] & 0xff | b[i + 1] << 8;
    }

    static int leavesGap(byte[] b, int i) {
        return b[i] & 0xff | (b[i + 2] & 0xff) << 8;
    }

    static int leavesAcrossStore(byte[] b, byte[] other, int i) {
        int low = b[i] & 0xff;
        other[i]++;
        return low | (b[i + 1] & 0xff) << 8;
    }

    public static void main(String[] args) {
        byte[] b = new byte[120];
        for (int i = 0; i < b.length; i++) {
            b[i] = (byte) (i * 77);
        }
        long sum = 0;
        for (int i = 0; i <= b.length - 8; i++) {
            sum = sum * 31 + changesLittleEndian(b, i) + changesBigEndianSum(b, i) + changesUnsignedInt(b);
            sum = sum * 31 + changesLong(b, i) + leavesSignedHighByte(b, i) + leavesGap(b, i);
            sum = sum * 31 + leavesAcrossStore(b, b, i);
        }
        System.out.println(sum);
    }
}
