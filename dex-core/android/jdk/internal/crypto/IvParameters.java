package jdk.internal.crypto;

import java.io.IOException;
import javax.crypto.spec.IvParameterSpec;

/** An IV, which is encoded as an octet string or, in the format "RAW", as itself. */
public final class IvParameters extends SpecParameters<IvParameterSpec> {
    private final Dialect dialect;

    public IvParameters(Dialect dialect, String description) {
        super(IvParameterSpec.class, description);
        this.dialect = dialect;
    }

    @Override
    protected IvParameterSpec decode(Der input) throws IOException {
        return new IvParameterSpec(input.readOctets());
    }

    @Override
    protected void engineInit(byte[] encoded) throws IOException {
        // Bouncy Castle takes what does not look like an octet string for the IV itself.
        boolean looksEncoded = encoded.length % 8 != 0 && encoded.length > 1
                && encoded[0] == Der.OCTET_STRING && encoded[1] == encoded.length - 2;
        if (dialect == Dialect.CONSCRYPT || looksEncoded) {
            super.engineInit(encoded);
        } else {
            spec = new IvParameterSpec(encoded);
        }
    }

    @Override
    protected void engineInit(byte[] encoded, String format) throws IOException {
        if ("RAW".equals(format)) {
            spec = new IvParameterSpec(encoded);
        } else {
            super.engineInit(encoded, format);
        }
    }

    @Override
    protected byte[] engineGetEncoded() {
        return Der.octets(spec.getIV());
    }

    @Override
    protected byte[] engineGetEncoded(String format) throws IOException {
        return "RAW".equals(format) ? spec.getIV() : super.engineGetEncoded(format);
    }
}
