//! d8: --debug
//! compiled: ->attempt(
/** The VM's own exceptions are worded as ART words them, in cold code and in hot. */
public class Messages {
    interface Service { void serve(String name, int[] values); }

    static class A implements Service {
        int x;
        A[] next;

        int f(long value) { return 1; }
        public void serve(String name, int[] values) {}
    }

    static Object sink;
    static long total;

    static void attempt(int which, int[] ints, Object[] objects, Object object, A a, int n) {
        switch (which) {
            case 0 -> total += ints[n + 5];
            case 1 -> ints[n - 1] = 0;
            case 2 -> sink = new long[n - 1];
            case 3 -> objects[0] = object;
            case 4 -> sink = (String[]) object;
            case 5 -> total += 1 / n;
            case 6 -> total %= n;
            case 7 -> total += ints.length;
            case 8 -> total += ints[0];
            case 9 -> ints[0] = 1;
            case 10 -> total += a.f(1);
            case 11 -> ((Service) a).serve("", ints);
            case 12 -> total += a.x;
            case 13 -> a.next = null;
            default -> total += "abc".charAt(n + 5);
        }
    }

    public static void main(String[] args) {
        String[] cold = new String[15];
        for (int round = 0; round < 2; round++) {
            for (int which = 0; which < 15; which++) {
                try {
                    attempt(which, which < 2 ? new int[3] : null, new A[1][], "text", null, 0);
                } catch (RuntimeException e) {
                    if (round == 0) {
                        cold[which] = e.toString();
                    } else {
                        System.out.println(e.toString().equals(cold[which]) ? cold[which] : "changed to " + e);
                    }
                }
            }
            int[] ints = new int[9];
            Object[] objects = new Object[1];
            A a = new A();
            for (int i = 0; i < 300; i++) {
                attempt(i % 15, ints, objects, cold, a, i % 15 == 14 ? -4 : 1);
            }
        }
    }
}
//> java.lang.ArrayIndexOutOfBoundsException: length=3; index=5
//> java.lang.ArrayIndexOutOfBoundsException: length=3; index=-1
//> java.lang.NegativeArraySizeException: -1
//> java.lang.ArrayStoreException: java.lang.String cannot be stored in an array of type Messages$A[][]
//> java.lang.ClassCastException: java.lang.String cannot be cast to java.lang.String[]
//> java.lang.ArithmeticException: divide by zero
//> java.lang.ArithmeticException: divide by zero
//> java.lang.NullPointerException: Attempt to get length of null array
//> java.lang.NullPointerException: Attempt to read from null array
//> java.lang.NullPointerException: Attempt to write to null array
//> java.lang.NullPointerException: Attempt to invoke virtual method 'int Messages$A.f(long)' on a null object reference
//> java.lang.NullPointerException: Attempt to invoke interface method 'void Messages$Service.serve(java.lang.String, int[])' on a null object reference
//> java.lang.NullPointerException: Attempt to read from field 'int Messages$A.x' on a null object reference in method 'void Messages.attempt(int, int[], java.lang.Object[], java.lang.Object, Messages$A, int)'
//> java.lang.NullPointerException: Attempt to write to field 'Messages$A[] Messages$A.next' on a null object reference in method 'void Messages.attempt(int, int[], java.lang.Object[], java.lang.Object, Messages$A, int)'
//> java.lang.StringIndexOutOfBoundsException: length=3; index=5
