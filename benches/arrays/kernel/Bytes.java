package kernel;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import org.apache.commons.codec.binary.Base64;
import org.apache.commons.codec.binary.Hex;
import org.apache.commons.codec.digest.MurmurHash3;
import org.apache.commons.codec.digest.PureJavaCrc32;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream;
import org.apache.commons.text.similarity.LevenshteinDistance;
import support.Random;
import support.Workload;

/** Kernels of Commons Codec, Compress and Text. */
public final class Bytes {
    private Bytes() {}

    static String prose(int seed, int words) {
        return String.join(" ", new Random(seed).words(words, 500));
    }

    static byte[] compress(byte[] bytes) {
        ByteArrayOutputStream compressed = new ByteArrayOutputStream();
        try (OutputStream out = new BZip2CompressorOutputStream(compressed, 1)) {
            out.write(bytes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return compressed.toByteArray();
    }

    public static class Bzip2 implements Workload {
        private final byte[] text = prose(1, 3000).getBytes();

        @Override
        public long run() {
            return compress(text).length;
        }
    }

    public static class Bunzip2 implements Workload {
        private final byte[] compressed = compress(prose(1, 6000).getBytes());
        private final byte[] buffer = new byte[50_000];

        @Override
        public long run() {
            try (InputStream in = new BZip2CompressorInputStream(new ByteArrayInputStream(compressed))) {
                return in.read(buffer) + buffer[1234];
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    public static class Radix64 implements Workload {
        private final byte[] data = new Random(1).bytes(30_000);

        @Override
        public long run() {
            return Base64.decodeBase64(Base64.encodeBase64(data))[12_345];
        }
    }

    public static class Hexadecimal implements Workload {
        private final byte[] data = new Random(1).bytes(50_000);

        @Override
        public long run() {
            return Hex.encodeHex(data)[12_345];
        }
    }

    public static class Checksums implements Workload {
        private final byte[] data = new Random(1).bytes(100_000);

        @Override
        public long run() {
            PureJavaCrc32 crc = new PureJavaCrc32();
            crc.update(data, 0, data.length);
            return crc.getValue() + MurmurHash3.hash32x86(data);
        }
    }

    public static class EditDistance implements Workload {
        private final String one = prose(1, 60);
        private final String other = prose(2, 60);

        @Override
        public long run() {
            return LevenshteinDistance.getDefaultInstance().apply(one, other);
        }
    }
}
