import java.io.*;
import java.util.*;
import org.apache.commons.compress.archivers.*;
import org.apache.commons.compress.archivers.tar.*;
import org.apache.commons.compress.archivers.zip.*;
import org.apache.commons.compress.compressors.*;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;

/** Packs a tar file with each of commons-compress's own compressors, and unpacks it again. */
public class CompressWork {
    static byte[] text(int seed) {
        Random random = new Random(seed);
        StringBuilder text = new StringBuilder();
        while (text.length() < 3000) {
            text.append(Integer.toString(random.nextInt(300) * 7919, 36)).append(random.nextInt(9) == 0 ? '\n' : ' ');
        }
        return text.toString().getBytes();
    }

    public static void main(String[] args) throws Exception {
        ByteArrayOutputStream tar = new ByteArrayOutputStream();
        try (TarArchiveOutputStream out = new TarArchiveOutputStream(tar)) {
            for (int i = 0; i < 3; i++) {
                byte[] text = text(i);
                TarArchiveEntry entry = new TarArchiveEntry("folder/file" + i);
                entry.setSize(text.length);
                entry.setModTime(86_400_000L * i);
                entry.setUserName("user");
                out.putArchiveEntry(entry);
                out.write(text);
                out.closeArchiveEntry();
            }
        }
        System.out.println("tar " + tar.size() + " " + Arrays.hashCode(tar.toByteArray()));

        CompressorStreamFactory factory = new CompressorStreamFactory();
        for (String format : List.of("bzip2", "lz4-framed", "snappy-framed", "gz")) {
            ByteArrayOutputStream packed = new ByteArrayOutputStream();
            try (OutputStream out = factory.createCompressorOutputStream(format, packed)) {
                tar.writeTo(out);
            }
            // Deflate's output depends on the implementation of zlib.
            System.out.print(format.equals("gz") ? format : format + " " + packed.size() + " " + Arrays.hashCode(packed.toByteArray()));
            InputStream unpacked = new BufferedInputStream(factory.createCompressorInputStream(new ByteArrayInputStream(packed.toByteArray())));
            try (ArchiveInputStream in = new ArchiveStreamFactory().createArchiveInputStream(unpacked)) {
                for (ArchiveEntry entry; (entry = in.getNextEntry()) != null; ) {
                    System.out.print(" " + entry.getName() + "=" + Arrays.hashCode(in.readAllBytes()));
                }
            }
            System.out.println();
        }

        SeekableInMemoryByteChannel channel = new SeekableInMemoryByteChannel();
        try (ZipArchiveOutputStream out = new ZipArchiveOutputStream(channel)) {
            out.putArchiveEntry(new ZipArchiveEntry("zipped"));
            out.write(text(9));
            out.closeArchiveEntry();
        }
        try (ZipFile zip = new ZipFile(new SeekableInMemoryByteChannel(Arrays.copyOf(channel.array(), (int) channel.size())))) {
            ZipArchiveEntry entry = zip.getEntry("zipped");
            System.out.println(entry.getCrc() + " " + Arrays.equals(zip.getInputStream(entry).readAllBytes(), text(9)));
        }
    }
}
