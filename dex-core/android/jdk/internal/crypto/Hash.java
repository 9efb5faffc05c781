package jdk.internal.crypto;

/** The digests that Android has. */
public enum Hash {
    MD5("MD5", "1.2.840.113549.2.5", 16, Function.MD5, "0123456789abcdeffedcba9876543210"),
    SHA1("SHA-1", "1.3.14.3.2.26", 20, Function.SHA1, "67452301efcdab8998badcfe10325476c3d2e1f0"),
    SHA224("SHA-224", "2.16.840.1.101.3.4.2.4", 28, Function.SHA256,
            "c1059ed8367cd5073070dd17f70e5939ffc00b316858151164f98fa7befa4fa4"),
    SHA256("SHA-256", "2.16.840.1.101.3.4.2.1", 32, Function.SHA256,
            "6a09e667bb67ae853c6ef372a54ff53a510e527f9b05688c1f83d9ab5be0cd19"),
    SHA384("SHA-384", "2.16.840.1.101.3.4.2.2", 48, Function.SHA512,
            "cbbb9d5dc1059ed8629a292a367cd5079159015a3070dd17152fecd8f70e5939"
                    + "67332667ffc00b318eb44a8768581511db0c2e0d64f98fa747b5481dbefa4fa4"),
    SHA512("SHA-512", "2.16.840.1.101.3.4.2.3", 64, Function.SHA512,
            "6a09e667f3bcc908bb67ae8584caa73b3c6ef372fe94f82ba54ff53a5f1d36f1"
                    + "510e527fade682d19b05688c2b3e6c1f1f83d9abfb41bd6b5be0cd19137e2179");

    /** A compression function. The natives know it by its ordinal. */
    enum Function { MD5, SHA1, SHA256, SHA512 }

    private static final Hash[] ALL = values();

    public final String standardName;
    public final String oid;
    /** In bytes, as is the size of a block. */
    public final int size;
    public final int blockSize;
    final Function function;
    final byte[] initialState;

    Hash(String standardName, String oid, int size, Function function, String initialState) {
        this.standardName = standardName;
        this.oid = oid;
        this.size = size;
        this.blockSize = function == Function.SHA512 ? 128 : 64;
        this.function = function;
        this.initialState = Bytes.fromHex(initialState);
    }

    /** The one with this name, with or without its dash, or with this OID; otherwise null. */
    public static Hash named(String name) {
        for (Hash hash : ALL) {
            if (hash.standardName.equalsIgnoreCase(name) || hash.name().equalsIgnoreCase(name)
                    || hash.oid.equals(name)) {
                return hash;
            }
        }
        return null;
    }

    /** The one that a name such as {@code HmacSHA256} holds, in capitals and without a dash; otherwise null. */
    public static Hash within(String algorithm) {
        for (Hash hash : ALL) {
            if (algorithm.contains(hash.name())) {
                return hash;
            }
        }
        return null;
    }

    /** The digest of the parts, one after another. */
    public byte[] of(byte[]... parts) {
        Digest digest = new Digest(this);
        for (byte[] part : parts) {
            digest.engineUpdate(part, 0, part.length);
        }
        return digest.engineDigest();
    }

    /** Its {@code AlgorithmIdentifier}. */
    public byte[] identifier() {
        return Der.sequence(Der.oid(oid), Der.NULL);
    }

    /** The OID of HMAC with it. Those of the SHA family are numbered from 7, in the order of this enum. */
    public String hmacOid() {
        return this == MD5 ? "1.3.6.1.5.5.8.1.1" : "1.2.840.113549.2." + (7 + ordinal() - SHA1.ordinal());
    }
}
