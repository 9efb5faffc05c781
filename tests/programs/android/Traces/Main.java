/** What stack traces show, where ART differs from HotSpot. */
public class Main {
    public static void main(String[] args) throws Exception {
        try {
            "abc".charAt(3);
        } catch (StringIndexOutOfBoundsException e) {
            System.out.println(e.getStackTrace()[0].getMethodName()); //> charAt
        }
        try {
            Stripped.raise(null);
        } catch (NullPointerException e) {
            System.out.println(e + " at " + e.getStackTrace()[0]);
            //> java.lang.NullPointerException at Stripped.raise(Unknown Source:2)
        }
        Thread thread = new Thread() {
            @Override
            public void run() {
                System.out.println(new Throwable().getStackTrace().length); //> 1
            }
        };
        thread.start();
        thread.join();
    }
}

/** Replaced by the smali class, which has no line numbers. */
class Stripped {
    static native void raise(Error error);
}
