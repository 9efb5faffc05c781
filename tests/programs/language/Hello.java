//! args: wide world
public class Hello {
    public static void main(String[] args) {
        System.out.println("hello, " + args[0] + " " + args[1]);
    }
}
