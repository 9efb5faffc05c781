//! needs: jdk
//! flags: --stack 256k
//! skip: deopt interp-gc jit-gc: each would walk the deep stack again and again

/** ICU does not use the stack for the repetitions of a group. */
public class LongMatch {
    public static void main(String[] args) {
        System.out.println("ab".repeat(5000).matches("(a|b)*")); //> true
    }
}
