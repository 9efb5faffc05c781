package android.content.pm;

/** The signers of a package, and the certificates that it had before its key was rotated. */
public final class SigningInfo {
    private final Signature[] signers;
    /** The oldest first, and the present one last; empty if there has been only one. */
    private final Signature[] history;

    public SigningInfo(Signature[] signers, Signature[] history) {
        this.signers = signers;
        this.history = history;
    }

    public boolean hasMultipleSigners() {
        return signers.length > 1;
    }

    public boolean hasPastSigningCertificates() {
        return history.length > 0;
    }

    public Signature[] getApkContentsSigners() {
        return signers;
    }

    public Signature[] getSigningCertificateHistory() {
        if (hasMultipleSigners()) {
            return null;
        }
        return hasPastSigningCertificates() ? history : signers;
    }
}
