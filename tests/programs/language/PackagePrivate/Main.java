import a.Back;
import a.Base;
import b.Outside;

/** A package-private method is overridden only from its own package, or through a method that widens it. */
public class Main {
    public static void main(String[] args) {
        for (Base base : new Base[] {new Base(), new Outside(), new Base.Widened(), new Outside.Indirect(), new Back()}) {
            int sum = 0;
            for (int i = 0; i < 100; i++) {
                sum += Base.call(base) + (base instanceof Outside outside ? 100 * outside.value() : 0);
            }
            System.out.println(sum);
        }
    }
}
