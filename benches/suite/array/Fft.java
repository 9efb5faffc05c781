package array;

import support.Random;
import support.Workload;

/** A radix-2 fast Fourier transform. */
public final class Fft implements Workload {
    private static final int N = 4096;
    private final double[] input = new Random(5).doubles(N);
    private final double[] re = new double[N];
    private final double[] im = new double[N];
    private final double[] cos = new double[N / 2];
    private final double[] sin = new double[N / 2];

    public Fft() {
        // By halving and rotation: Math.sin may differ between VMs in its last bit.
        double c = 0;
        double s = 1;
        for (int n = 4; n < N; n *= 2) {
            c = Math.sqrt((1 + c) / 2);
            s /= 2 * c;
        }
        cos[0] = 1;
        for (int i = 1; i < N / 2; i++) {
            cos[i] = cos[i - 1] * c + sin[i - 1] * s;
            sin[i] = sin[i - 1] * c - cos[i - 1] * s;
        }
    }

    private void transform() {
        int shift = Integer.numberOfLeadingZeros(N) + 1;
        for (int i = 0; i < N; i++) {
            re[Integer.reverse(i) >>> shift] = input[i];
            im[i] = 0;
        }
        for (int half = 1; half < N; half *= 2) {
            int step = N / (2 * half);
            for (int start = 0; start < N; start += 2 * half) {
                for (int k = 0; k < half; k++) {
                    int even = start + k;
                    int odd = even + half;
                    double x = re[odd] * cos[k * step] - im[odd] * sin[k * step];
                    double y = re[odd] * sin[k * step] + im[odd] * cos[k * step];
                    re[odd] = re[even] - x;
                    im[odd] = im[even] - y;
                    re[even] += x;
                    im[even] += y;
                }
            }
        }
    }

    @Override
    public long run() {
        long hash = 0;
        for (int i = 1; i <= 8; i++) {
            transform();
            hash = hash * 31 + Double.doubleToLongBits(re[i * 501] + im[i]);
        }
        return hash;
    }
}
