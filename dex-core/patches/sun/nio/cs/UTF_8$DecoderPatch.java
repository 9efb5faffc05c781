package sun.nio.cs;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CoderResult;

/** Each byte of an encoded surrogate is malformed by itself. */
final class UTF_8$DecoderPatch {
    private UTF_8$DecoderPatch() {}

    public static CoderResult decodeLoop(Object self, ByteBuffer in, CharBuffer out) {
        CoderResult result = call_decodeLoop(self, in, out);
        if (result.isOverflow() || in.remaining() < 2) {
            return result;
        }
        boolean isSurrogate = in.get(in.position()) == (byte) 0xed && (in.get(in.position() + 1) & 0xe0) == 0xa0;
        return isSurrogate ? CoderResult.malformedForLength(1) : result;
    }

    private static native CoderResult call_decodeLoop(Object self, ByteBuffer in, CharBuffer out);
}
