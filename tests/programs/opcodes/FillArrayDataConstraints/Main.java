/** Each class breaks one constraint of fill-array-data. */
public class Main {
    public static void main(String[] args) throws Exception {
        load("ArrayOutOfRange");
        //> [0x0] register v1 is out of range: the method has 1
        load("NotAReference");
        //> [0x0] v0 holds int, but an array is needed
        load("NotAnArray");
        //> [0x0] v0 holds java.lang.Object, but an array is needed
        load("OfReferences");
        //> [0x0] v0 holds java.lang.Object[], but an array of primitives is needed
        load("WrongWidth");
        //> [0x0] the table has 4-byte elements, but the array has 2-byte elements
    }

    static void load(String name) throws Exception {
        try {
            Class.forName(name);
            System.out.println(name + " was accepted");
        } catch (VerifyError error) {
            String message = error.getMessage();
            boolean namesClass = message.startsWith("Verifier rejected class " + name + ": ");
            System.out.println(namesClass ? message.substring(message.indexOf("[0x")) : message);
        }
    }
}
