public final class P78 extends Program {
    public P78() { super(78L, 65552, 9, 31, 0); }

    long run(Input in) {
        int[][] holey = in.holey;
        int i = in.i;
        int j = in.j;
        loop1: for (i = 0; i < holey.length; i = i + 1) {
            if (holey[i] == null) continue loop1;
            for (j = 0; j < holey[i].length; j = j + 1) {
                holey[i][j] = holey[i][j] ^ i;
            }
        }
        return 1L;
    }
}
