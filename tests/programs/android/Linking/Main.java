/** Classes that only ART's rules of linking decide on. */
public class Main {
    public static void main(String[] args) throws Exception {
        System.out.println(Child.make().getClass().getName()); //> Child
        try {
            Class.forName("Contradiction");
        } catch (VerifyError e) {
            System.out.println(e.getMessage()); //> Verifier rejected class Contradiction: it is both abstract and final
        }
        try {
            Child.superOfAnother("text");
        } catch (NoSuchMethodError e) {
            System.out.println(e.getClass().getName()); //> java.lang.NoSuchMethodError
        }
    }
}

/** Replaced by the smali class. */
class Child {
    static native Object make();

    static native void superOfAnother(String text);
}
