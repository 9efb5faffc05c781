//! needs: jdk
//! flags: --dir .
import java.io.*;
import java.nio.ByteBuffer;
import java.util.*;
import java.util.zip.*;

public class Compression {
    public static void main(String[] args) throws Exception {
        byte[] text = "a rose is a rose is a rose; ".repeat(400).getBytes();
        ByteBuffer direct = ByteBuffer.allocateDirect(text.length).put(text);
        for (Checksum sum : List.of(new CRC32(), new Adler32(), new CRC32C())) {
            sum.update(7);
            sum.update(text, 3, 100);
            sum.update(direct.position(5));
            System.out.println(sum.getValue());
        }

        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(bytes, true)) {
            out.write(text);
            out.flush();
        }
        byte[] unpacked = new GZIPInputStream(new ByteArrayInputStream(bytes.toByteArray())).readAllBytes();
        System.out.println((bytes.size() < 200) + " " + Arrays.equals(unpacked, text));

        Deflater deflater = new Deflater(1);
        deflater.setDictionary("a rose is".getBytes());
        bytes.reset();
        try (OutputStream out = new DeflaterOutputStream(bytes, deflater, 16)) {
            out.write(text, 0, 5000);
            deflater.setLevel(9);
            out.write(text, 5000, text.length - 5000);
        }
        Inflater inflater = new Inflater();
        inflater.setInput(ByteBuffer.allocateDirect(bytes.size()).put(bytes.toByteArray()).flip());
        System.out.println(inflater.inflate(direct.clear()) + " " + inflater.needsDictionary() + " " + inflater.getAdler());
        inflater.setDictionary("a rose is".getBytes());
        System.out.println(inflater.inflate(direct) + " " + inflater.finished() + " " + inflater.getAdler() + " " + deflater.getAdler());
        System.out.println(direct.flip().equals(ByteBuffer.wrap(text)));
        inflater.reset();
        inflater.setInput(new byte[] {1, 2, 3});
        try {
            inflater.inflate(new byte[8]);
        } catch (DataFormatException expected) {
            System.out.println(expected);
        }

        File archive = new File("compression.zip");
        try (ZipOutputStream out = new ZipOutputStream(new FileOutputStream(archive))) {
            for (int level : new int[] {0, 6}) {
                out.setLevel(level);
                out.putNextEntry(new ZipEntry("level" + level));
                out.write(text);
            }
        }
        try (ZipFile zip = new ZipFile(archive)) {
            for (ZipEntry entry : Collections.list(zip.entries())) {
                boolean isSame = Arrays.equals(zip.getInputStream(entry).readAllBytes(), text);
                System.out.println(entry + " " + (entry.getCompressedSize() < entry.getSize()) + " " + isSame);
            }
        }
        System.out.println(archive.delete());
    }
}
