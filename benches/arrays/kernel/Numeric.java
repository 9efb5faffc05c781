package kernel;

import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.BlockRealMatrix;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.QRDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.transform.DftNormalization;
import org.apache.commons.math3.transform.FastFourierTransformer;
import org.apache.commons.math3.transform.TransformType;
import org.apache.commons.math3.util.MathArrays;
import support.Random;
import support.Workload;

/** Kernels of Commons Math. */
public final class Numeric {
    static final int N = 104;

    private Numeric() {}

    static Array2DRowRealMatrix matrix(int seed) {
        return new Array2DRowRealMatrix(new Random(seed).matrix(N));
    }

    static long bits(double value) {
        return Double.doubleToLongBits(value);
    }

    public static class RowProduct implements Workload {
        private final Array2DRowRealMatrix a = matrix(1);
        private final Array2DRowRealMatrix b = matrix(2);

        @Override
        public long run() {
            return bits(a.multiply(b).getTrace());
        }
    }

    public static class BlockProduct implements Workload {
        private final BlockRealMatrix a = new BlockRealMatrix(new Random(1).matrix(N));
        private final BlockRealMatrix b = new BlockRealMatrix(new Random(2).matrix(N));

        @Override
        public long run() {
            return bits(a.multiply(b).getTrace());
        }
    }

    public static class Operate implements Workload {
        private final RealMatrix a = matrix(1);
        private final double[] start = new Random(2).doubles(N);

        @Override
        public long run() {
            double[] vector = start;
            for (int i = 0; i < 10; i++) {
                vector = a.preMultiply(a.operate(vector));
            }
            return bits(vector[N / 2]);
        }
    }

    public static class LuFactors implements Workload {
        private final RealMatrix a = matrix(1);

        @Override
        public long run() {
            return bits(new LUDecomposition(a).getDeterminant());
        }
    }

    public static class QrFactors implements Workload {
        private final RealMatrix a = matrix(1);

        @Override
        public long run() {
            return bits(new QRDecomposition(a).getR().getTrace());
        }
    }

    public static class CholeskyFactors implements Workload {
        private final RealMatrix a = matrix(1).multiply(matrix(1).transpose());

        @Override
        public long run() {
            return bits(new CholeskyDecomposition(a).getDeterminant());
        }
    }

    public static class Fourier implements Workload {
        private final double[] input = new Random(1).doubles(8192);

        @Override
        public long run() {
            double[][] data = {input.clone(), new double[input.length]};
            FastFourierTransformer.transformInPlace(data, DftNormalization.STANDARD, TransformType.FORWARD);
            return bits(data[0][77] + data[1][4001]);
        }
    }

    public static class Convolve implements Workload {
        private final double[] signal = new Random(1).doubles(4000);
        private final double[] response = new Random(2).doubles(64);

        @Override
        public long run() {
            return bits(MathArrays.convolve(signal, response)[2000]);
        }
    }
}
