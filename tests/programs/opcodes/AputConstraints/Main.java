/** Each class breaks one constraint of aput. */
public class Main {
    public static void main(String[] args) throws Exception {
        load("ValueOutOfRange");
        //> [0x0] register v2 is out of range: the method has 2
        load("ArrayOutOfRange");
        //> [0x0] register v3 is out of range: the method has 2
        load("IndexOutOfRange");
        //> [0x0] register v4 is out of range: the method has 2
        load("HighHalfOutOfRange");
        //> [0x0] register v2 is out of range: the method has 2
        load("NotAnArray");
        //> [0x0] v0 holds java.lang.Object, but an array is needed
        load("WrongVariant");
        //> [0x0] the instruction's variant does not suit the elements of boolean[]
        load("FloatIndex");
        //> [0x0] v1 holds float, but int is needed
        load("IntAsReference");
        //> [0x0] v1 holds int, but an initialised reference is needed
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
