package com.android.org.conscrypt;

import java.security.Key;
import java.security.KeyRep;
import java.security.PublicKey;
import java.security.interfaces.ECKey;
import java.security.spec.ECParameterSpec;
import jdk.internal.crypto.Der;

/** What public and private keys on a curve share. */
abstract class EcKeys implements Key, ECKey {
    private static final long serialVersionUID = 1;

    static final String OID = "1.2.840.10045.2.1";

    final transient Curve curve;

    EcKeys(Curve curve) {
        this.curve = curve;
    }

    final byte[] identifier() {
        return Der.sequence(Der.oid(OID), curve.encode());
    }

    @Override
    public String getAlgorithm() {
        return "EC";
    }

    @Override
    public ECParameterSpec getParams() {
        return curve.spec;
    }

    final Object writeReplace() {
        KeyRep.Type type = this instanceof PublicKey ? KeyRep.Type.PUBLIC : KeyRep.Type.PRIVATE;
        return new KeyRep(type, "EC", getFormat(), getEncoded());
    }
}
