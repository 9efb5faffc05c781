package com.android.org.bouncycastle.jce.provider;

import java.io.IOException;
import java.security.spec.AlgorithmParameterSpec;
import java.security.spec.InvalidParameterSpecException;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.PBEParameterSpec;
import jdk.internal.crypto.Bytes;
import jdk.internal.crypto.Der;
import jdk.internal.crypto.Hash;
import jdk.internal.crypto.SpecParameters;

/** The salts and counts of password-based ciphers. */
final class PasswordParameters {
    private PasswordParameters() {}

    /** The OID of AES in CBC mode, with a key of this many bytes. */
    static String aesOid(int keyLength) {
        return "2.16.840.1.101.3.4.1." + (2 + 20 * (keyLength / 8 - 2));
    }

    /** As in appendix C of RFC 7292. */
    static final class Pkcs12 extends SpecParameters<PBEParameterSpec> {
        Pkcs12() {
            super(PBEParameterSpec.class, "PKCS12 PBE Parameters");
        }

        @Override
        protected PBEParameterSpec decode(Der input) throws IOException {
            Der fields = input.readSequence();
            return new PBEParameterSpec(fields.readOctets(), fields.readInteger().intValue());
        }

        @Override
        protected byte[] engineGetEncoded() {
            return Der.sequence(Der.octets(spec.getSalt()), Der.integer(spec.getIterationCount()));
        }
    }

    /** As in appendix A.4 of RFC 8018, with the OID of PBES2 before them. */
    static final class Pbes2 extends SpecParameters<PBEParameterSpec> {
        static final String OID = "1.2.840.113549.1.5.13";

        private final Scheme scheme;

        Pbes2(Scheme scheme) {
            super(PBEParameterSpec.class, "PBES2 Hmac" + scheme.hash + " AES" + 8 * scheme.keyLength + " Parameters");
            this.scheme = scheme;
        }

        @Override
        protected void engineInit(AlgorithmParameterSpec given) throws InvalidParameterSpecException {
            super.engineInit(given);
            if (!(spec.getParameterSpec() instanceof IvParameterSpec)) {
                throw new IllegalArgumentException("Expecting an IV as a parameter");
            }
        }

        @Override
        protected PBEParameterSpec decode(Der input) throws IOException {
            Der identifier = input.readSequence();
            identifier.expectOid(OID);
            Der steps = identifier.readSequence();
            Der derivation = steps.readSequence();
            derivation.expectOid(scheme.oid);
            Der fields = derivation.readSequence();
            Der encryption = steps.readSequence();
            encryption.readOid();
            IvParameterSpec iv = new IvParameterSpec(encryption.readOctets());
            return new PBEParameterSpec(fields.readOctets(), fields.readInteger().intValue(), iv);
        }

        @Override
        protected byte[] engineGetEncoded() {
            byte[] mac = scheme.hash == Hash.SHA1
                    ? Bytes.EMPTY : Der.sequence(Der.oid(scheme.hash.hmacOid()), Der.NULL);
            byte[] rounds = Der.integer(spec.getIterationCount());
            byte[] fields = Der.sequence(Der.octets(spec.getSalt()), rounds, Der.integer(scheme.keyLength), mac);
            byte[] iv = ((IvParameterSpec) spec.getParameterSpec()).getIV();
            byte[] derivation = Der.sequence(Der.oid(scheme.oid), fields);
            byte[] encryption = Der.sequence(Der.oid(aesOid(scheme.keyLength)), Der.octets(iv));
            return Der.sequence(Der.oid(OID), Der.sequence(derivation, encryption));
        }
    }
}
