//! needs: jdk
//! skip: jit eager deopt checked: compiling this much of the library takes long, and library/Crypto does some of it
//! skip: interp-gc jit-gc: the providers allocate too much; library/LongNatives collects while the natives run
/**
 * Android's providers. The expected lines are what Android 14's Conscrypt, Bouncy Castle and {@code Cipher} print when
 * they are run on HotSpot, except in {@link JdkAlgorithms}.
 */
public class Main {
    public static void main(String[] args) throws Exception {
        Ciphers.run();
        JdkAlgorithms.run();
        Passwords.run();
        PublicKeys.run();
        Stores.run();
        Vectors.run();
    }
}
