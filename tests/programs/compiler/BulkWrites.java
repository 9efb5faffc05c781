//! compiled: ->firstUnit( ->firstByte(
/** Compiled code sees what a native has written to an array that it has just made. */
public class BulkWrites {
    static int firstUnit(byte[] bytes) {
        return new String(bytes, 0, 3).charAt(0);
    }

    static int firstByte(String text) {
        return text.getBytes()[0];
    }

    public static void main(String[] args) {
        String[] texts = {"abc", "xyz", "123"};
        long sum = 0;
        for (int i = 0; i < 200; i++) {
            sum += firstUnit(texts[i % 3].getBytes()) + 1000 * firstByte(texts[i % 3]);
        }
        System.out.println(sum);
    }
}
