//! uncaught: java.lang.ArithmeticException: divide by zero
//! stderr: at Uncaught.main(Uncaught.java:6)
public class Uncaught {
    public static void main(String[] args) {
        System.out.println(7 / 2); //> 3
        System.out.println(7 / args.length);
    }
}
