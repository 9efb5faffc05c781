//! needs: jdk
//! flags: --dir .
import java.io.*;
import java.nio.file.*;

/** Only the working folder is granted. Nothing leads out of it, and what leads back in is allowed. */
public class Gate {
    interface Action {
        Object run() throws Exception;
    }

    static void show(Action action) {
        try {
            System.out.println(action.run());
        } catch (Exception refusal) {
            System.out.println(refusal.getClass().getSimpleName());
        }
    }

    public static void main(String[] args) throws Exception {
        String own = new File("").getAbsoluteFile().getName();
        Path inside = Files.writeString(Path.of("inside"), "kept");
        Path up = Files.createSymbolicLink(Path.of("up"), Path.of(".."));
        Path dangling = Files.createSymbolicLink(Path.of("dangling"), Path.of("../" + own + "-outside"));
        Path loop = Files.createSymbolicLink(Path.of("loop"), Path.of("loop"));
        show(() -> Files.readString(up.resolve(own + "/inside"))); //> kept
        show(() -> Files.readString(Path.of("../" + own + "/inside"))); //> kept
        show(() -> Files.isSymbolicLink(dangling)); //> true
        show(() -> Files.readString(loop)); //> FileSystemException
        show(() -> new File("..").list()); //> SecurityException
        show(() -> Files.list(up)); //> SecurityException
        show(() -> new FileOutputStream("dangling")); //> SecurityException
        show(() -> Files.writeString(dangling, "")); //> SecurityException
        show(() -> new RandomAccessFile("absent/../../" + own + "-outside", "rw")); //> SecurityException
        show(() -> new File("inside").renameTo(new File("up/" + own + "-outside"))); //> SecurityException
        show(() -> Files.copy(inside, up.resolve(own + "-outside"))); //> SecurityException
        show(() -> Files.createLink(up.resolve(own + "-outside"), inside)); //> SecurityException
        show(() -> new File("../" + own).delete()); //> SecurityException
        show(() -> Files.deleteIfExists(up) && Files.deleteIfExists(dangling)); //> true
    }
}
