package array;

import support.Random;
import support.Workload;

/** A 3x3 Gaussian blur of a grey image. */
public final class Blur implements Workload {
    private static final int WIDTH = 512;
    private static final int HEIGHT = 256;
    private final byte[] image = new Random(19).bytes(WIDTH * HEIGHT);
    private final byte[] once = new byte[image.length];
    private final byte[] twice = new byte[image.length];

    static void blur(byte[] in, byte[] out, int width, int height) {
        for (int y = 1; y < height - 1; y++) {
            for (int x = 1; x < width - 1; x++) {
                int p = y * width + x;
                int above = (in[p - width - 1] & 0xff) + 2 * (in[p - width] & 0xff) + (in[p - width + 1] & 0xff);
                int level = (in[p - 1] & 0xff) + 2 * (in[p] & 0xff) + (in[p + 1] & 0xff);
                int below = (in[p + width - 1] & 0xff) + 2 * (in[p + width] & 0xff) + (in[p + width + 1] & 0xff);
                out[p] = (byte) ((above + 2 * level + below + 8) >> 4);
            }
        }
    }

    @Override
    public long run() {
        blur(image, once, WIDTH, HEIGHT);
        blur(once, twice, WIDTH, HEIGHT);
        long hash = 0;
        for (int i = 0; i < twice.length; i += 97) {
            hash = hash * 31 + twice[i];
        }
        return hash;
    }
}
