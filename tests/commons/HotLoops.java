import org.apache.commons.codec.digest.MurmurHash3;
import org.apache.commons.math3.transform.DftNormalization;
import org.apache.commons.math3.transform.FastFourierTransformer;
import org.apache.commons.math3.transform.TransformType;

/** Keeps MurmurHash3 and the FFT of Apache Commons busy, for scripts/check-commons. */
public class HotLoops {
    public static void main(String[] args) {
        byte[] data = new byte[8192];
        for (int i = 0; i < data.length; i++) {
            data[i] = (byte) (i * i / 7);
        }
        long narrow = 0;
        long wide = 0;
        for (int round = 0; round < 2000; round++) {
            int offset = round % 37;
            narrow = narrow * 31 + MurmurHash3.hash32x86(data, offset, data.length - offset, round);
            long[] hash = MurmurHash3.hash128x64(data, offset, data.length - offset, round);
            wide = wide * 31 + (hash[0] ^ hash[1]);
        }
        System.out.println("MurmurHash3: " + narrow + " " + wide);

        double[][] signal = new double[2][2048];
        long bits = 0;
        for (int round = 0; round < 200; round++) {
            for (int i = 0; i < signal[0].length; i++) {
                signal[0][i] += data[i + round] / 128.0;
            }
            TransformType direction = round % 2 == 0 ? TransformType.FORWARD : TransformType.INVERSE;
            FastFourierTransformer.transformInPlace(signal, DftNormalization.STANDARD, direction);
            for (int i = 0; i < signal[0].length; i++) {
                bits = bits * 31 + Double.doubleToLongBits(signal[0][i]) + Double.doubleToLongBits(signal[1][i]) * 3;
            }
        }
        System.out.println("FFT: " + bits + " " + signal[0][1] + " " + signal[1][1]);
    }
}
