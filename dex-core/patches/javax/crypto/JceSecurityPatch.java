package javax.crypto;

import java.security.Provider;

/** Android has no policy files, and lets any provider be used. */
final class JceSecurityPatch {
    private JceSecurityPatch() {}

    public static void setupJurisdictionPolicies() {
        CryptoPermissions unlimited = new CryptoPermissions();
        unlimited.add(CryptoAllPermission.INSTANCE);
        set_defaultPolicy(unlimited);
    }

    /** Null means that there is no objection. */
    public static Exception getVerificationResult(Provider provider) {
        return null;
    }

    private static native void set_defaultPolicy(CryptoPermissions policy);
}
