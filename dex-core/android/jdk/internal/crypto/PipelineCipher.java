package jdk.internal.crypto;

import java.nio.ByteBuffer;
import java.security.spec.AlgorithmParameterSpec;
import java.util.Arrays;
import java.util.List;
import javax.crypto.BadPaddingException;
import javax.crypto.IllegalBlockSizeException;
import javax.crypto.ShortBufferException;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.PBEParameterSpec;

/** A symmetric cipher, whose initialisation makes a {@link Pipeline} and keeps nothing from the one before. */
public abstract class PipelineCipher extends BaseCipher {
    protected Pipeline pipeline;
    /** Null if there is none. */
    protected byte[] iv;

    protected PipelineCipher(Dialect dialect) {
        super(dialect);
    }

    @Override
    protected List<Class<? extends AlgorithmParameterSpec>> specClasses() {
        return List.of(GCMParameterSpec.class, IvParameterSpec.class, PBEParameterSpec.class);
    }

    @Override
    protected final byte[] engineGetIV() {
        return iv == null ? null : iv.clone();
    }

    @Override
    protected final int engineGetOutputSize(int length) {
        return pipeline.finalSize(length);
    }

    @Override
    protected final void engineUpdateAAD(byte[] data, int offset, int length) {
        pipeline.addAssociatedData(data, offset, length);
    }

    @Override
    protected final void engineUpdateAAD(ByteBuffer buffer) {
        byte[] data = new byte[buffer.remaining()];
        buffer.get(data);
        engineUpdateAAD(data, 0, data.length);
    }

    @Override
    protected final byte[] engineUpdate(byte[] input, int offset, int length) {
        byte[] output = new byte[pipeline.updateSize(length)];
        return pipeline.update(input, offset, length, output, 0) == 0 ? dialect.noOutput() : output;
    }

    @Override
    protected final int engineUpdate(byte[] input, int offset, int length, byte[] output, int outputOffset)
            throws ShortBufferException {
        // For a block mode, Conscrypt wants as much room as if the message ended here.
        boolean wantsMore = dialect == Dialect.CONSCRYPT && pipeline instanceof BlockPipeline;
        checkRoom(output.length - outputOffset, wantsMore ? pipeline.finalSize(length) : pipeline.updateSize(length));
        return pipeline.update(input, offset, length, output, outputOffset);
    }

    @Override
    protected final byte[] engineDoFinal(byte[] input, int offset, int length)
            throws IllegalBlockSizeException, BadPaddingException {
        byte[] output = new byte[pipeline.finalSize(length)];
        int written = pipeline.finish(input == null ? Bytes.EMPTY : input, offset, length, output, 0);
        return written == output.length ? output : Arrays.copyOf(output, written);
    }

    @Override
    protected final int engineDoFinal(byte[] input, int offset, int length, byte[] output, int outputOffset)
            throws ShortBufferException, IllegalBlockSizeException, BadPaddingException {
        int room = output.length - outputOffset;
        if (length == 0 && dialect == Dialect.CONSCRYPT && !pipeline.encrypts && pipeline instanceof BlockPipeline) {
            // Here alone, what is left of the last block without its padding is all that must fit.
            byte[] end = engineDoFinal(null, 0, 0);
            checkRoom(room, end.length);
            System.arraycopy(end, 0, output, outputOffset, end.length);
            return end.length;
        }
        checkRoom(room, pipeline.finalSize(length));
        return pipeline.finish(input == null ? Bytes.EMPTY : input, offset, length, output, outputOffset);
    }

    private void checkRoom(int room, int needed) throws ShortBufferException {
        if (room >= needed) {
            return;
        }
        if (dialect == Dialect.BOUNCY_CASTLE) {
            throw new ShortBufferException("output buffer too short for input.");
        }
        if (engineGetBlockSize() == 0 && iv != null || pipeline instanceof AeadPipeline) {
            throw new ShortBufferException("Insufficient output space");
        }
        throw new ShortBufferException("output buffer too small during update: " + room + " < " + needed);
    }
}
