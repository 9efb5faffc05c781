/** Each class breaks one constraint of filled-new-array. */
public class Main {
    public static void main(String[] args) throws Exception {
        load("FirstOutOfRange");
        //> [0x0] register v1 is out of range: the method has 1
        load("FifthOutOfRange");
        //> [0x0] register v5 is out of range: the method has 1
        load("RangeOutOfRange");
        //> [0x0] register v2 is out of range: the method has 1
        load("NotAnArrayType");
        //> [0x0] java.lang.String is not an array type
        load("OfLongs");
        //> [0x0] filled-new-array cannot make long[]: its elements are wider than 32 bits
        load("OfDoubles");
        //> [0x0] filled-new-array cannot make double[]: its elements are wider than 32 bits
        load("ReferenceAsInt");
        //> [0x0] v0 holds java.lang.Object, but int is needed
        load("IntAsReference");
        //> [0x0] v0 holds int, but java.lang.Object is needed
        load("ResultTakenLate");
        //> [0x4] move-result does not follow an instruction with a result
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
