package com.android.org.bouncycastle.jce.provider;

import java.math.BigInteger;
import java.security.AlgorithmParameters;
import java.security.InvalidKeyException;
import java.security.Key;
import java.security.PublicKey;
import java.security.SignatureException;
import java.security.interfaces.DSAKey;
import java.security.interfaces.DSAParams;
import java.security.interfaces.DSAPrivateKey;
import java.security.interfaces.DSAPublicKey;
import jdk.internal.crypto.GroupSignature;
import jdk.internal.crypto.Hash;

/** DSA. Unlike OpenJDK's, it takes any hash with a key of any size. */
final class DsaSignature extends GroupSignature {
    private DSAKey key;
    private DSAParams group;

    DsaSignature(Hash hash) {
        super(hash);
    }

    @Override
    protected void setKey(Key given) throws InvalidKeyException {
        if (!(given instanceof DSAKey dsa) || dsa.getParams() == null) {
            String kind = given instanceof PublicKey ? "public" : "private";
            throw new InvalidKeyException("can't identify DSA " + kind + " key.");
        }
        key = dsa;
        group = dsa.getParams();
    }

    @Override
    protected BigInteger order() {
        return group.getQ();
    }

    @Override
    protected BigInteger secret() {
        return ((DSAPrivateKey) key).getX();
    }

    @Override
    protected BigInteger ofGenerator(BigInteger times) {
        return group.getG().modPow(times, group.getP());
    }

    @Override
    protected BigInteger ofBoth(BigInteger times, BigInteger keyTimes) {
        BigInteger ofKey = ((DSAPublicKey) key).getY().modPow(keyTimes, group.getP());
        return ofGenerator(times).multiply(ofKey).mod(group.getP());
    }

    @Override
    protected boolean malformed() throws SignatureException {
        throw new SignatureException("error decoding signature bytes.");
    }

    @Override
    protected AlgorithmParameters engineGetParameters() {
        return null;
    }
}
