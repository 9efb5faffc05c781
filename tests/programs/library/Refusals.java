//! needs: jdk
import java.io.*;
import java.net.*;
import java.nio.channels.*;
import java.nio.file.*;

/** With no option, a program has no files, sockets or child processes. */
public class Refusals {
    interface Action {
        Object run() throws Exception;
    }

    static void show(Action action) {
        try {
            System.out.println(action.run());
        } catch (Exception refusal) {
            System.out.println(refusal.getClass().getSimpleName() + ": " + refusal.getMessage());
        }
    }

    public static void main(String[] args) {
        show(() -> new FileInputStream("a")); //> SecurityException: not allowed to read a: grant its folder with --dir
        show(() -> new FileWriter("a")); //> SecurityException: not allowed to write a: grant its folder with --dir
        show(() -> new File(".").list()); //> SecurityException: not allowed to read .: grant its folder with --dir
        show(() -> Files.size(Path.of("a"))); //> SecurityException: not allowed to read a: grant its folder with --dir
        show(() -> new File("/a/../b").getCanonicalPath()); //> /b
        InetAddress loopback = InetAddress.getLoopbackAddress();
        show(() -> new ServerSocket(0, 1, loopback)); //> SecurityException: Sockets and network access are not supported
        show(() -> new DatagramSocket(0, loopback)); //> SecurityException: Sockets and network access are not supported
        show(() -> SocketChannel.open()); //> SecurityException: Sockets and network access are not supported
        show(() -> Selector.open()); //> SecurityException: Sockets and network access are not supported
        show(() -> new ProcessBuilder("true").start()); //> SecurityException: Child processes are not supported: true
        show(() -> new ProcessBuilder().environment()); //> {}
    }
}
