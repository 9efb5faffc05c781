//! stdin: first line
//! stdin: second
/** Reading, marking and skipping standard input. */
public class StandardInput {
    public static void main(String[] args) throws Exception {
        System.out.println((char) System.in.read());
        System.in.mark(100);
        System.out.println(new String(System.in.readNBytes(4)));
        System.in.reset();
        System.in.skipNBytes(2);
        System.out.print(new String(System.in.readAllBytes()));
        System.out.println(System.in.read());
    }
}
