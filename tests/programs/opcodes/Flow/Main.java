//! compiled: ->irreducible( ->payloads( ->handlerLoop(
//! counts: osr entries
/** Control flow that javac cannot express. */
public class Main {
    public static void main(String[] args) {
        System.out.println(Ops.irreducible(5001, new int[] {3}));
        int[] keys = {Integer.MIN_VALUE, -1, 0, 1, 2, 3, 1000, Integer.MAX_VALUE - 1, Integer.MAX_VALUE};
        int[] one = {7};
        long[] sums = new long[5];
        for (int i = 0; i < 100; i++) {
            sums[0] = sums[0] * 31 + Ops.irreducible(i, one);
            sums[1] = sums[1] * 31 + Ops.payloads(keys[i % keys.length], one);
            sums[2] = sums[2] * 31 + Ops.gotos(i);
            sums[3] = sums[3] * 31 + Ops.handlerLoop(i % 3, new Error[] {null}.length);
            sums[4] = sums[4] * 31 + Ops.entryLoop(i + 1);
        }
        for (long sum : sums) {
            System.out.println(sum);
        }
    }
}
