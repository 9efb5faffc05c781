package sun.nio.cs;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CoderResult;

/** In UTF-16, a lone high surrogate does not take the next character with it. */
final class UnicodeDecoderPatch {
    private UnicodeDecoderPatch() {}

    public static CoderResult decodeLoop(UnicodeDecoder self, ByteBuffer in, CharBuffer out) {
        CoderResult result = call_decodeLoop(self, in, out);
        return result.isMalformed() ? CoderResult.malformedForLength(2) : result;
    }

    private static native CoderResult call_decodeLoop(UnicodeDecoder self, ByteBuffer in, CharBuffer out);
}
