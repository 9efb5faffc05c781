public final class P77 extends Program {
    public P77() { super(77L, 5136, 21, 11, 2); }

    long run(Input in) {
        int fuel = in.fuel;
        int[] ia = in.ia;
        int[] ib = in.ib;
        int k = in.k;
        int[] t = in.t;
        int x = in.x;
        int y = in.y;
        for (int knot = (k == 1) ? 1 : 0; knot < 3; ) {
            fuel = fuel - 1;
            if (fuel < 0) break;
            switch (knot) {
                case 0 -> {
                    if (ib[(fuel & 3) + k] < (fuel & 3)) {
                        ib[fuel & 3] = (int) helper(in, fuel & 3, 16);
                    }
                    else {
                        ib[fuel & 3] = in.ib[fuel & 3] * y;
                    }
                    knot = (fuel != k) ? 1 : 3;
                }
                case 1 -> {
                    ia[x >>> 29] = in.ib[((fuel & 3) * 5) & 7];
                    x = x + ia[fuel & 3];
                    ia[x >>> 29] = y;
                    knot = (2 > ib[(fuel & 3) + 3]) ? 0 : 1;
                }
                case 2 -> {
                    y = y & Math.abs(t[(fuel & 3) & 3]);
                    knot = ((fuel & 3) != 0) ? 0 : 1;
                }
            }
        }
        return (((((long) fuel) * 31L) + ((long) x)) * 31L) + ((long) y);
    }

    static long helper(Input in, int h, int x) {
        in.ib[h] = in.ib[h] - 10;
        return 1L;
    }
}
