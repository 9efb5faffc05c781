package jdk.internal.crypto;

import java.io.ByteArrayOutputStream;
import javax.crypto.BadPaddingException;
import javax.crypto.IllegalBlockSizeException;
import javax.crypto.ShortBufferException;

/** A cipher that transforms a short message all at once: RSA, and the wrapping of keys. */
public abstract class OneShotCipher extends BaseCipher {
    private final ByteArrayOutputStream message = new ByteArrayOutputStream();

    protected OneShotCipher(Dialect dialect) {
        super(dialect);
    }

    protected abstract byte[] transform(byte[] input) throws IllegalBlockSizeException, BadPaddingException;

    @Override
    protected final byte[] engineUpdate(byte[] input, int offset, int length) {
        message.write(input, offset, length);
        return dialect.noOutput();
    }

    @Override
    protected final int engineUpdate(byte[] input, int offset, int length, byte[] output, int outputOffset) {
        message.write(input, offset, length);
        return 0;
    }

    @Override
    protected final byte[] engineDoFinal(byte[] input, int offset, int length)
            throws IllegalBlockSizeException, BadPaddingException {
        if (length > 0) {
            message.write(input, offset, length);
        }
        byte[] whole = message.toByteArray();
        message.reset();
        return transform(whole);
    }

    @Override
    protected final int engineDoFinal(byte[] input, int offset, int length, byte[] output, int outputOffset)
            throws ShortBufferException, IllegalBlockSizeException, BadPaddingException {
        byte[] result = engineDoFinal(input, offset, length);
        if (result.length > output.length - outputOffset) {
            throw new ShortBufferException("output buffer too short for input.");
        }
        System.arraycopy(result, 0, output, outputOffset, result.length);
        return result.length;
    }
}
