//! needs: jdk
import java.nio.*;
import java.nio.charset.*;

public class Buffers {
    public static void main(String[] args) throws Exception {
        for (ByteBuffer buffer : new ByteBuffer[] {ByteBuffer.allocate(32), ByteBuffer.allocateDirect(32)}) {
            buffer.put((byte) 1).putInt(0x01020304).putDouble(1.5).order(ByteOrder.LITTLE_ENDIAN).putLong(-2).putChar('x').flip();
            System.out.println(buffer.getInt(1) + " " + buffer.order(ByteOrder.BIG_ENDIAN).getDouble(5) + " " + buffer.getShort(13) + " " + buffer.hashCode());
            int[] words = new int[5];
            buffer.asIntBuffer().get(words);
            buffer.slice(2, 20).asIntBuffer().put(words);
            System.out.println(java.util.Arrays.toString(words) + buffer.getLong(4) + " " + buffer.mismatch(ByteBuffer.allocate(32)));
            try {
                buffer.position(21).getInt();
            } catch (BufferUnderflowException expected) {
                System.out.println(expected);
            }
        }
        try {
            StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(new byte[] {'a', (byte) 0xc3}));
        } catch (MalformedInputException expected) {
            System.out.println(expected);
        }
        System.out.println(StandardCharsets.UTF_8.encode(CharBuffer.wrap("a\u20ac")).remaining());
    }
}
