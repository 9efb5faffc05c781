/** Classes that only ART's rules of linking decide on. */
public class Main {
    public static void main(String[] args) throws Exception {
        System.out.println(Child.make().getClass().getName()); //> Child
        try {
            Class.forName("Contradiction");
        } catch (VerifyError e) {
            System.out.println(e.getMessage()); //> Verifier rejected class Contradiction: it is both abstract and final
        }
        System.out.println(Child.make().toString().startsWith("Child@")); //> true
        for (String name : new String[] {"Orphan", "[V"}) {
            try {
                Class.forName(name);
            } catch (ClassNotFoundException e) {
                System.out.println(e.getMessage());
            }
        }
        //> Orphan
        //> Invalid name: [V
        try {
            Child.class.getDeclaredFields();
        } catch (NoClassDefFoundError e) {
            System.out.println(e.getMessage()); //> Failed resolution of: LMissing;
        }
        try {
            Child.class.getDeclaredField("absent");
        } catch (NoSuchFieldException e) {
            System.out.println(e.getMessage()); //> No field absent in class LChild;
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
