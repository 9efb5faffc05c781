package jdk.internal.crypto;

/** Whose ways a cipher follows, where the two providers differ only in detail. */
public enum Dialect {
    CONSCRYPT(
            "error:1e00006a:Cipher functions:OPENSSL_internal:DATA_NOT_MULTIPLE_OF_BLOCK_LENGTH",
            "error:1e00007b:Cipher functions:OPENSSL_internal:WRONG_FINAL_BLOCK_LENGTH",
            "error:1e000065:Cipher functions:OPENSSL_internal:BAD_DECRYPT"),
    BOUNCY_CASTLE("data not block size aligned", "last block incomplete in decryption", "pad block corrupted");

    final String unaligned;
    final String incompleteLastBlock;
    final String badPadding;

    Dialect(String unaligned, String incompleteLastBlock, String badPadding) {
        this.unaligned = unaligned;
        this.incompleteLastBlock = incompleteLastBlock;
        this.badPadding = badPadding;
    }

    /** What {@code Cipher.update} returns when it has no output. */
    public byte[] noOutput() {
        return this == CONSCRYPT ? Bytes.EMPTY : null;
    }
}
