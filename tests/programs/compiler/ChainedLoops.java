//! compiled: ->spread( ->shrink( ->relay(
/** Loops whose start or bound is what the loop before them left. */
public class ChainedLoops {
    static void spread(int[] out, int[] in) {
        int at = 0;
        for (; at < 600; at += 8) out[at] = at;
        for (; at < 900; at++) out[at] = in[at] << at;
    }

    static int shrink(int[] values) {
        int count = 0;
        for (int i = 0; i < values.length; i++) count += values[i] & 1;
        int sum = 0;
        for (int i = 0; i < count; i++) sum += values[i] * 3;
        for (int i = sum & 63; i > 0; i--) values[i] ^= sum;
        return sum;
    }

    /** The second loop reads an element that the first one's check has covered. */
    static int relay(int[] values, int end) {
        int at = 0;
        int sum = 0;
        do {
            at++;
            sum += values[at];
        } while (at < end);
        for (int i = 0; i < end; i++) sum = sum * 3 + values[at];
        return sum;
    }

    public static void main(String[] args) {
        int[] out = new int[900];
        int[] in = new int[900];
        for (int i = 0; i < in.length; i++) in[i] = 3;
        long total = 0;
        for (int n = 0; n < 2000; n++) {
            spread(out, in);
            total += out[n % 900];
        }
        System.out.println(total);
        for (int n = 0; n < 200; n++) total += shrink(out) + relay(out, n);
        System.out.println(total);
    }
}
