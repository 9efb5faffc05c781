package android.content.pm;

import android.os.Parcel;
import android.os.Parcelable;
import java.io.ByteArrayInputStream;
import java.security.PublicKey;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.util.Arrays;
import jdk.internal.android.Creators;

/** Despite its name, a signer's certificate. */
public class Signature implements Parcelable {
    public static final Creator<Signature> CREATOR =
            new Creators<>(in -> new Signature(in.createByteArray()), Signature[]::new);

    private final byte[] mSignature;

    public Signature(byte[] certificate) {
        mSignature = certificate.clone();
    }

    public Signature(String hex) {
        if (hex.length() % 2 != 0) {
            throw new IllegalArgumentException("text size " + hex.length() + " is not even");
        }
        mSignature = new byte[hex.length() / 2];
        for (int i = 0; i < mSignature.length; i++) {
            mSignature[i] = (byte) (digit(hex.charAt(2 * i)) << 4 | digit(hex.charAt(2 * i + 1)));
        }
    }

    private static int digit(int c) {
        int value = c < 0x80 ? Character.digit(c, 16) : -1;
        if (value < 0) {
            throw new IllegalArgumentException("Invalid character " + c + " in hex string");
        }
        return value;
    }

    public byte[] toByteArray() {
        return mSignature.clone();
    }

    public char[] toChars() {
        return toChars(null, null);
    }

    /** Fills the array if it is long enough. The length that is reported is in bytes. */
    public char[] toChars(char[] existing, int[] length) {
        int needed = 2 * mSignature.length;
        char[] hex = existing != null && existing.length >= needed ? existing : new char[needed];
        for (int i = 0; i < mSignature.length; i++) {
            hex[2 * i] = Character.forDigit(mSignature[i] >> 4 & 0xf, 16);
            hex[2 * i + 1] = Character.forDigit(mSignature[i] & 0xf, 16);
        }
        if (length != null) {
            length[0] = mSignature.length;
        }
        return hex;
    }

    public String toCharsString() {
        return new String(toChars());
    }

    public PublicKey getPublicKey() throws CertificateException {
        CertificateFactory factory = CertificateFactory.getInstance("X.509");
        return factory.generateCertificate(new ByteArrayInputStream(mSignature)).getPublicKey();
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Signature signature && Arrays.equals(mSignature, signature.mSignature);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(mSignature);
    }

    @Override
    public int describeContents() {
        return 0;
    }

    @Override
    public void writeToParcel(Parcel out, int flags) {
        out.writeByteArray(mSignature);
    }
}
