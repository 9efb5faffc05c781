/** Each class breaks one constraint of array-length, or uses a pair that it destroyed. */
public class Main {
    public static void main(String[] args) throws Exception {
        load("ResultOutOfRange");
        //> [0x0] register v1 is out of range: the method has 1
        load("ArrayOutOfRange");
        //> [0x0] register v2 is out of range: the method has 1
        load("NotAnArray");
        //> [0x0] v0 holds java.lang.String, but an array is needed
        load("OverHighHalf");
        //> [0x1] v0 holds nothing, but long is needed
        load("OverLowHalf");
        //> [0x1] v1 holds the high half of a pair, but int is needed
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
