/** What `tests/ordering.rs` reads the instructions of. */
public class Barriers {
    static volatile int flag;
    static Object shared;
    volatile Object next;
    int plain;

    static final class Fixed {
        final int value;

        Fixed(int value) {
            this.value = value;
        }
    }

    static int readStatic() {
        return flag;
    }

    static void writeStatic(int value) {
        flag = value;
    }

    Object readField() {
        return next;
    }

    void writeField(Object value) {
        next = value;
    }

    int readAndWritePlain(int value) {
        return plain += value;
    }

    synchronized void writeLocked(int value) {
        plain = value;
    }

    static void shareArray() {
        shared = new int[3];
    }

    static void shareFixed(int value) {
        shared = new Fixed(value);
    }

    public static void main(String[] args) {
        Barriers barriers = new Barriers();
        writeStatic(7);
        barriers.writeField("next");
        shareArray();
        shareFixed(5);
        System.out.println(readStatic() + " " + barriers.readField() + " " + barriers.readAndWritePlain(((Fixed) shared).value));
    }
}
