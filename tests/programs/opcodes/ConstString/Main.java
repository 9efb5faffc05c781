/** const-string gives the one interned object with its content. */
public class Main {
    public static void main(String[] args) {
        System.out.println(Text.plain()); //> shared
        System.out.println(Text.plain() == Text.jumbo()); //> true
        System.out.println(Text.plain() == new String(Text.plain().toCharArray()).intern()); //> true
        System.out.println(Text.coreText() == Boolean.toString(args.length == 0)); //> true
        String made = new StringBuilder("tsrif edam").reverse().toString();
        System.out.println(made.intern() == made && Text.late() == made); //> true
        int identity = System.identityHashCode(Text.plain());
        System.gc();
        System.out.println(System.identityHashCode(Text.jumbo()) == identity); //> true
        for (char unit : Text.odd().toCharArray()) {
            System.out.print(Integer.toHexString(unit) + ";");
        }
        System.out.println(); //> 61;0;d800;e9;d83d;de00;
        System.out.println(Text.overPair(-1)); //> high
    }
}

/** Replaced by the smali class. */
class Text {
    static native String plain();
    static native String jumbo();
    static native String late();
    static native String odd();
    static native String coreText();
    static native String overPair(long value);
}
