package javax.crypto;

import java.io.IOException;
import java.io.OutputStream;

/** Closing reports a wrong key, padding or tag. The JDK drops the last block without a word. */
final class CipherOutputStreamPatch {
    private CipherOutputStreamPatch() {}

    public static void close(CipherOutputStream self) throws IOException {
        if (get_closed(self)) {
            return;
        }
        set_closed(self, true);
        byte[] last;
        try {
            last = get_cipher(self).doFinal();
        } catch (IllegalBlockSizeException | BadPaddingException e) {
            throw new IOException(e);
        }
        try (OutputStream output = get_output(self)) {
            if (last != null) {
                output.write(last);
            }
            self.flush();
        }
    }

    private static native Cipher get_cipher(CipherOutputStream self);

    private static native OutputStream get_output(CipherOutputStream self);

    private static native boolean get_closed(CipherOutputStream self);

    private static native void set_closed(CipherOutputStream self, boolean isClosed);
}
