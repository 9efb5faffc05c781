/** Each class breaks one rule that memory safety rests on. */
public class Main {
    public static void main(String[] args) throws Exception {
        load("ForgedReference");
        //> [0x0] v0 holds int, but java.lang.Object is needed
        load("UnwrittenRegister");
        //> [0x3] v0 holds conflicting types, but int is needed
        load("WrongReceiver");
        //> [0x0] v0 holds java.lang.Object, but java.lang.String is needed
        load("SplitPair");
        //> [0x0] the arguments v0 and v0 are not a pair
        load("Unconstructed");
        //> [0x2] v0 holds an uninitialised object, but java.lang.Object is needed
        load("NoSuperCall");
        //> [0x0] the constructor returns without calling another constructor
        load("HollowString");
        //> [0x2] a new java.lang.String needs one of its own constructors
        load("ThrownString");
        //> [0x0] v0 holds java.lang.String, but java.lang.Throwable is needed
        load("ResultInHandler");
        //> [0x1] v0 holds conflicting types, but int is needed
        load("FallsIntoHandler");
        //> [0x0] move-exception is reached without an exception
        load("FailedInstanceOf");
        //> [0x4] v1 holds java.lang.Object, but java.lang.String is needed
        load("RunsOffTheEnd");
        //> [0x1] execution runs into data, or past the end of the code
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
