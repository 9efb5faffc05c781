//! compiled: ->choose(
/** Each comparison of floats and its negation, choosing lane by lane, with NaN among the operands. */
public class VectorSelects {
    static void choose(float[] a, float[] b, float[][] out) {
        float[] o = out[0];
        for (int i = 0; i < a.length; i++) o[i] = a[i] < b[i] ? a[i] : b[i];
        o = out[1];
        for (int i = 0; i < a.length; i++) o[i] = a[i] <= b[i] ? a[i] : b[i];
        o = out[2];
        for (int i = 0; i < a.length; i++) o[i] = a[i] > b[i] ? a[i] : b[i];
        o = out[3];
        for (int i = 0; i < a.length; i++) o[i] = a[i] >= b[i] ? a[i] : b[i];
        o = out[4];
        for (int i = 0; i < a.length; i++) o[i] = !(a[i] < b[i]) ? a[i] : b[i];
        o = out[5];
        for (int i = 0; i < a.length; i++) o[i] = !(a[i] > b[i]) ? a[i] : b[i];
        o = out[6];
        for (int i = 0; i < a.length; i++) o[i] = a[i] != b[i] ? a[i] : 9;
    }

    public static void main(String[] args) {
        float[] values = {1, -2, 0f, -0f, Float.NaN, 1, 7, Float.NEGATIVE_INFINITY};
        float[] a = new float[64];
        float[] b = new float[64];
        for (int i = 0; i < a.length; i++) {
            a[i] = values[i / 8];
            b[i] = values[i % 8];
        }
        float[][] out = new float[7][64];
        for (int i = 0; i < 60; i++) {
            choose(a, b, out);
        }
        for (float[] row : out) {
            long hash = 0;
            for (float value : row) {
                hash = hash * 31 + Float.floatToIntBits(value);
            }
            System.out.println(hash);
        }
    }
}
