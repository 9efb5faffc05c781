//! needs: jdk
//! compiled: ->change(
//! skip: interp-gc jit-gc: nothing in it depends on where objects are
import java.util.Base64;

/** Compiled code loads an element again after a native has written to its array. */
public class BulkOverwrites {
    static final Base64.Encoder ENCODER = Base64.getEncoder();

    static int change(byte[] bytes, byte[] text) {
        int before = text[0];
        ENCODER.encode(bytes, text);
        return text[0] - before;
    }

    public static void main(String[] args) {
        byte[] bytes = new byte[48];
        byte[] text = new byte[64];
        long hash = 0;
        for (int i = 0; i < 400; i++) {
            bytes[0] += 20;
            hash = hash * 31 + change(bytes, text);
        }
        System.out.println(hash);
    }
}
