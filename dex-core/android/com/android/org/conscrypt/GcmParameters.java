package com.android.org.conscrypt;

import java.io.IOException;
import javax.crypto.spec.GCMParameterSpec;
import jdk.internal.crypto.Bytes;
import jdk.internal.crypto.Der;
import jdk.internal.crypto.SpecParameters;

/** A nonce and the length of the tag, as in RFC 5084. */
final class GcmParameters extends SpecParameters<GCMParameterSpec> {
    private static final int DEFAULT_TAG_LENGTH = 12;

    GcmParameters() {
        super(GCMParameterSpec.class, "Conscrypt GCM AlgorithmParameters");
    }

    @Override
    protected GCMParameterSpec decode(Der input) throws IOException {
        Der fields = input.readSequence();
        byte[] nonce = fields.readOctets();
        int tagLength = fields.isAt(Der.INTEGER) ? fields.readInteger().intValue() : DEFAULT_TAG_LENGTH;
        fields.expectEnd();
        return new GCMParameterSpec(8 * tagLength, nonce);
    }

    @Override
    protected byte[] engineGetEncoded() {
        int tagLength = spec.getTLen() / 8;
        byte[] lastField = tagLength == DEFAULT_TAG_LENGTH ? Bytes.EMPTY : Der.integer(tagLength);
        return Der.sequence(Der.octets(spec.getIV()), lastField);
    }
}
