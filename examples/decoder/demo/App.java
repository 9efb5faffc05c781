package demo;

/** An application whose strings are hidden. */
public class App {
    static String greeting() {
        return Decoder.reveal("Ogiik!`uho%Aempnl");
    }

    static String server() {
        return Decoder.reveal("buk(`zbhrj`,`jo");
    }

    public static void main(String[] args) {
        System.out.println(greeting());
        System.out.println(Decoder.xor(new byte[] {0x42, 0x4f, 0x46, 0x46, 0x45}, 0x2a) + ", " + server());
    }
}
