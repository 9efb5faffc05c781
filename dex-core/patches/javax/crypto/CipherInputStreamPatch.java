package javax.crypto;

import java.io.IOException;

/** Closing before the end still reports a wrong tag, so that what was read is not taken for authentic. */
final class CipherInputStreamPatch {
    private CipherInputStreamPatch() {}

    public static void close(CipherInputStream self) throws IOException {
        boolean wasFinished = get_done(self);
        // This keeps the JDK from finishing the cipher, which it does in silence.
        set_done(self, true);
        call_close(self);
        if (wasFinished) {
            return;
        }
        try {
            get_cipher(self).doFinal();
        } catch (AEADBadTagException e) {
            throw new IOException(e);
        } catch (IllegalBlockSizeException | BadPaddingException expected) {
            // The rest of the message was not read.
        }
    }

    private static native void call_close(CipherInputStream self) throws IOException;

    private static native Cipher get_cipher(CipherInputStream self);

    private static native boolean get_done(CipherInputStream self);

    private static native void set_done(CipherInputStream self, boolean isFinished);
}
