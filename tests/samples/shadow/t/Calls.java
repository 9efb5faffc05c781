package t;

/** A second definition of a class of the calls sample, and a second main. */
public class Calls {
    static int add(int a, int b) { return -1; }

    public static void main(String[] args) { System.out.println("shadow"); }
}
