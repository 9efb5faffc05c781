import java.lang.reflect.InvocationTargetException;

/** What invoke-polymorphic may name. The method of each class is called on a null handle. */
public class Main {
    public static void main(String[] args) throws Exception {
        run("OrdinaryMethod");
        //> [0x0] java.lang.invoke.MethodHandle.invokeWithArguments([Ljava/lang/Object;)Ljava/lang/Object; is not signature-polymorphic
        run("UnknownAccess");
        //> [0x0] java.lang.invoke.VarHandle.getAndMultiply([Ljava/lang/Object;)Ljava/lang/Object; is not signature-polymorphic
        run("WrongResult");
        //> [0x0] java.lang.invoke.VarHandle.compareAndSet([Ljava/lang/Object;)Ljava/lang/Object; is not signature-polymorphic
        run("MissingReceiver");
        //> [0x0] the receiver is Absent, and a missing class hides whether that is a java.lang.invoke.MethodHandle
        run("ThroughSubclass");
        //> ThroughSubclass ran, and threw java.lang.NullPointerException
    }

    static void run(String name) throws Exception {
        try {
            Class.forName(name).getDeclaredMethods()[0].invoke(null, new Object[] {null});
            System.out.println(name + " returned");
        } catch (VerifyError error) {
            String message = error.getMessage();
            System.out.println(message.substring(message.indexOf("[0x")));
        } catch (InvocationTargetException error) {
            System.out.println(name + " ran, and threw " + error.getCause().getClass().getName());
        }
    }
}
