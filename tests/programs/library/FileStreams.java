//! needs: jdk
//! flags: --dir .
import java.io.*;
import java.util.*;

public class FileStreams {
    public static void main(String[] args) throws Exception {
        File folder = new File("streams/inner");
        File file = new File(folder, "notes");
        System.out.println(folder.mkdirs() + " " + file.exists() + " " + file.createNewFile() + " " + file.createNewFile());
        try (PrintWriter out = new PrintWriter(new FileWriter(file))) {
            out.println("first");
        }
        try (DataOutputStream out = new DataOutputStream(new FileOutputStream(file, true))) {
            out.write('2');
            out.writeUTF("\u00e9");
        }
        try (BufferedReader in = new BufferedReader(new FileReader(file))) {
            System.out.println(in.readLine() + " " + in.read() + " " + file.length());
        }
        FileInputStream in = new FileInputStream(file);
        System.out.println(in.skip(6) + " " + in.available() + " " + Arrays.toString(in.readAllBytes()) + in.read());
        in.close();
        try {
            in.read();
        } catch (IOException expected) {
            System.out.println(expected);
        }
        try (RandomAccessFile both = new RandomAccessFile(file, "rw")) {
            both.seek(20);
            both.writeLong(-9);
            both.seek(20);
            System.out.println(both.readLong() + " " + both.length());
            both.setLength(4);
            both.getFD().sync();
            System.out.println(both.getFilePointer() + " " + both.read());
        }
        System.out.println(file.setLastModified(86_400_500) + " " + file.lastModified() + " " + file.setExecutable(true) + file.canExecute());
        File moved = new File(folder, "../moved");
        System.out.println(file.renameTo(moved) + " " + moved.getCanonicalFile().equals(new File("streams/moved").getAbsoluteFile()));
        System.out.println(new TreeSet<>(List.of(new File("streams").list())) + " " + folder.isDirectory() + moved.isFile() + moved.list());
        for (String name : List.of("streams", "streams/absent", "streams/moved/below", "streams/absent/../moved", "")) {
            try {
                new FileInputStream(name).close();
            } catch (FileNotFoundException expected) {
                // Android's message also names the error.
                System.out.println(expected.getMessage().replaceAll(": open failed: E[A-Z]+", ""));
            }
        }
        System.out.println(new File("streams").delete() + " " + moved.delete() + folder.delete() + new File("streams").delete());
        PrintStream direct = new PrintStream(new FileOutputStream(FileDescriptor.out), true);
        direct.println("in order");
        System.out.println("with the rest");
    }
}
