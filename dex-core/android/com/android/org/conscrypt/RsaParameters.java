package com.android.org.conscrypt;

import java.io.IOException;
import java.security.spec.AlgorithmParameterSpec;
import java.security.spec.MGF1ParameterSpec;
import java.security.spec.PSSParameterSpec;
import javax.crypto.spec.OAEPParameterSpec;
import javax.crypto.spec.PSource;
import jdk.internal.crypto.Bytes;
import jdk.internal.crypto.Der;
import jdk.internal.crypto.Hash;
import jdk.internal.crypto.Oaep;
import jdk.internal.crypto.Rsa;
import jdk.internal.crypto.SpecParameters;

/** The parameters of OAEP and of PSS. Both start with a hash and a mask function, which are left out for SHA-1. */
public final class RsaParameters {
    private static final String LABEL_OID = "1.2.840.113549.1.1.9";
    private static final int DEFAULT_SALT_LENGTH = 20;

    private RsaParameters() {}

    private static byte[] encodeHashes(String digest, String function, AlgorithmParameterSpec mask) throws IOException {
        Hash hash = Hash.named(digest);
        Hash maskHash = Rsa.maskHash(function, mask);
        if (hash == null || maskHash == null) {
            throw new IOException("cannot encode the hash " + digest + " with the mask function " + function);
        }
        byte[] maskFunction = Der.sequence(Der.oid(Oaep.MGF1_OID), maskHash.identifier());
        return Bytes.join(
                hash == Hash.SHA1 ? Bytes.EMPTY : Der.value(Der.FIELD, hash.identifier()),
                maskHash == Hash.SHA1 ? Bytes.EMPTY : Der.value(Der.FIELD + 1, maskFunction));
    }

    private static String readIdentifier(Der input) throws IOException {
        Hash hash = Hash.named(input.readSequence().readOid());
        if (hash == null) {
            throw Der.malformed();
        }
        return hash.standardName;
    }

    private static String readHash(Der fields) throws IOException {
        return fields.isAt(Der.FIELD) ? readIdentifier(fields.read(Der.FIELD)) : "SHA-1";
    }

    private static MGF1ParameterSpec readMask(Der fields) throws IOException {
        if (!fields.isAt(Der.FIELD + 1)) {
            return MGF1ParameterSpec.SHA1;
        }
        Der function = fields.read(Der.FIELD + 1).readSequence();
        function.expectOid(Oaep.MGF1_OID);
        return new MGF1ParameterSpec(readIdentifier(function));
    }

    static final class ForOaep extends SpecParameters<OAEPParameterSpec> {
        ForOaep() {
            super(OAEPParameterSpec.class, "Conscrypt OAEP AlgorithmParameters");
        }

        @Override
        protected OAEPParameterSpec decode(Der input) throws IOException {
            Der fields = input.readSequence();
            String hash = readHash(fields);
            MGF1ParameterSpec mask = readMask(fields);
            byte[] label = Bytes.EMPTY;
            if (fields.isAt(Der.FIELD + 2)) {
                Der source = fields.read(Der.FIELD + 2).readSequence();
                source.expectOid(LABEL_OID);
                label = source.readOctets();
            }
            fields.expectEnd();
            return new OAEPParameterSpec(hash, "MGF1", mask, new PSource.PSpecified(label));
        }

        @Override
        protected byte[] engineGetEncoded() throws IOException {
            byte[] hashes = encodeHashes(spec.getDigestAlgorithm(), spec.getMGFAlgorithm(), spec.getMGFParameters());
            byte[] label = ((PSource.PSpecified) spec.getPSource()).getValue();
            if (label.length == 0) {
                return Der.sequence(hashes);
            }
            return Der.sequence(hashes, Der.value(Der.FIELD + 2, Der.sequence(Der.oid(LABEL_OID), Der.octets(label))));
        }
    }

    public static final class ForPss extends SpecParameters<PSSParameterSpec> {
        public ForPss() {
            super(PSSParameterSpec.class, "Conscrypt PSS AlgorithmParameters");
        }

        @Override
        protected PSSParameterSpec decode(Der input) throws IOException {
            Der fields = input.readSequence();
            String hash = readHash(fields);
            MGF1ParameterSpec mask = readMask(fields);
            int saltLength = readNumber(fields, Der.FIELD + 2, DEFAULT_SALT_LENGTH);
            int trailer = readNumber(fields, Der.FIELD + 3, 1);
            fields.expectEnd();
            return new PSSParameterSpec(hash, "MGF1", mask, saltLength, trailer);
        }

        private static int readNumber(Der fields, int tag, int absent) throws IOException {
            return fields.isAt(tag) ? fields.read(tag).readInteger().intValue() : absent;
        }

        @Override
        protected byte[] engineGetEncoded() throws IOException {
            byte[] hashes = encodeHashes(spec.getDigestAlgorithm(), spec.getMGFAlgorithm(), spec.getMGFParameters());
            if (spec.getSaltLength() == DEFAULT_SALT_LENGTH) {
                return Der.sequence(hashes);
            }
            return Der.sequence(hashes, Der.value(Der.FIELD + 2, Der.integer(spec.getSaltLength())));
        }
    }
}
