package jdk.internal.crypto;

import java.io.IOException;
import java.security.AlgorithmParametersSpi;
import java.security.spec.AlgorithmParameterSpec;
import java.security.spec.InvalidParameterSpecException;

/** {@code AlgorithmParameters} that hold one kind of specification, and encode it in ASN.1. */
public abstract class SpecParameters<S extends AlgorithmParameterSpec> extends AlgorithmParametersSpi {
    private final Class<S> specClass;
    private final String description;
    protected S spec;

    protected SpecParameters(Class<S> specClass, String description) {
        this.specClass = specClass;
        this.description = description;
    }

    protected abstract S decode(Der input) throws IOException;

    @Override
    protected void engineInit(AlgorithmParameterSpec given) throws InvalidParameterSpecException {
        if (!specClass.isInstance(given)) {
            throw new InvalidParameterSpecException("Only " + specClass.getSimpleName() + " is supported");
        }
        spec = specClass.cast(given);
    }

    @Override
    protected void engineInit(byte[] encoded) throws IOException {
        Der input = new Der(encoded);
        try {
            spec = decode(input);
        } catch (IllegalArgumentException refusedBySpec) {
            throw new IOException(refusedBySpec);
        }
        input.expectEnd();
    }

    @Override
    protected void engineInit(byte[] encoded, String format) throws IOException {
        checkFormat(format);
        engineInit(encoded);
    }

    @Override
    protected byte[] engineGetEncoded(String format) throws IOException {
        checkFormat(format);
        return engineGetEncoded();
    }

    private static void checkFormat(String format) throws IOException {
        if (format != null && !format.equals("ASN.1")) {
            throw new IOException("Unsupported format: " + format);
        }
    }

    @Override
    protected <T extends AlgorithmParameterSpec> T engineGetParameterSpec(Class<T> wanted)
            throws InvalidParameterSpecException {
        if (wanted == null || !wanted.isInstance(spec)) {
            throw new InvalidParameterSpecException("Unsupported class: " + wanted);
        }
        return wanted.cast(spec);
    }

    @Override
    protected final String engineToString() {
        return description;
    }
}
