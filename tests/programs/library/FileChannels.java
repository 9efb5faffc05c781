//! needs: jdk
//! flags: --dir .
import java.io.IOException;
import java.nio.*;
import java.nio.channels.*;
import java.nio.file.*;
import java.nio.file.attribute.*;
import java.util.*;
import java.util.stream.Stream;

public class FileChannels {
    interface Action {
        Object run() throws IOException;
    }

    static void show(Action action) {
        try {
            System.out.println(action.run());
        } catch (IOException failure) {
            System.out.println(failure);
        }
    }

    public static void main(String[] args) throws Exception {
        Path root = Path.of("channels"), file = root.resolve("a/b/text");
        Files.createDirectories(file.getParent());
        Files.writeString(file, "one\ntw\u00f6\n");
        Files.write(file, List.of("three"), StandardOpenOption.APPEND);
        show(() -> Files.readAllLines(file).get(2) + Files.readString(file).length() + " " + Files.size(file));
        Files.setLastModifiedTime(file, FileTime.fromMillis(1_000_123));
        Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-r-----"));
        Path copy = Files.copy(file, root.resolve("copy"), StandardCopyOption.COPY_ATTRIBUTES);
        show(() -> Files.getLastModifiedTime(copy) + PosixFilePermissions.toString(Files.getPosixFilePermissions(copy)) + Files.mismatch(file, copy));
        Path link = Files.createSymbolicLink(root.resolve("link"), Path.of("a/b/text"));
        show(() -> Files.readSymbolicLink(link) + " " + Files.isSameFile(link, file) + link.toRealPath().endsWith(file) + Files.isSymbolicLink(link));
        show(() -> Files.move(copy, root.resolve("a/moved")) + " " + Files.exists(copy) + Files.isReadable(file));
        show(() -> Files.readString(copy));
        show(() -> Files.createFile(file));
        show(() -> Files.deleteIfExists(root));
        show(() -> Files.newDirectoryStream(file));
        try (FileChannel channel = FileChannel.open(file, StandardOpenOption.READ, StandardOpenOption.WRITE)) {
            channel.write(new ByteBuffer[] {ByteBuffer.wrap("AB".getBytes()), ByteBuffer.allocateDirect(1).put((byte) 'C').flip()});
            channel.write(ByteBuffer.wrap("!".getBytes()), 9);
            MappedByteBuffer mapped = channel.map(FileChannel.MapMode.READ_WRITE, 1, 4);
            mapped.put(0, (byte) 'b').get(1);
            mapped.force();
            ByteBuffer[] parts = {ByteBuffer.allocate(3), ByteBuffer.allocate(64)};
            show(() -> channel.position() + " " + channel.position(0).read(parts) + new String(parts[0].array()) + channel.read(parts[1]));
            show(() -> channel.tryLock().isShared() + " " + channel.truncate(3).size() + " " + channel.read(ByteBuffer.allocate(9), 1));
            show(() -> channel.transferTo(0, 3, Channels.newChannel(System.out)));
        }
        try (Stream<Path> all = Files.walk(root)) {
            for (Path path : all.sorted(Comparator.reverseOrder()).toList()) {
                System.out.println(path);
                Files.delete(path);
            }
        }
    }
}
