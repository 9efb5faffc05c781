package com.android.org.conscrypt;

import java.io.IOException;
import java.security.InvalidAlgorithmParameterException;
import java.security.spec.AlgorithmParameterSpec;
import java.security.spec.ECGenParameterSpec;
import java.security.spec.ECParameterSpec;
import java.security.spec.InvalidParameterSpecException;
import jdk.internal.crypto.Der;
import jdk.internal.crypto.SpecParameters;

/** A curve, which is encoded by its OID. */
final class EcParameters extends SpecParameters<ECParameterSpec> {
    private Curve curve;

    EcParameters() {
        super(ECParameterSpec.class, "Conscrypt EC AlgorithmParameters");
    }

    @Override
    protected void engineInit(AlgorithmParameterSpec given) throws InvalidParameterSpecException {
        try {
            curve = EcKeyPairs.curveOf(given);
        } catch (InvalidAlgorithmParameterException e) {
            throw new InvalidParameterSpecException(e.getMessage());
        }
        spec = curve.spec;
    }

    @Override
    protected ECParameterSpec decode(Der input) throws IOException {
        curve = Curve.decode(input);
        return curve.spec;
    }

    @Override
    protected byte[] engineGetEncoded() {
        return curve.encode();
    }

    @Override
    protected <T extends AlgorithmParameterSpec> T engineGetParameterSpec(Class<T> wanted)
            throws InvalidParameterSpecException {
        if (wanted == ECGenParameterSpec.class && curve.name != null) {
            return wanted.cast(new ECGenParameterSpec(curve.name));
        }
        return super.engineGetParameterSpec(wanted);
    }
}
