//! remove: Gone
/** Classes changed after their users were compiled: each error comes from the instruction that meets it. */
public class Main {
    static Object sink;

    static void attempt(int which) {
        switch (which) {
            case 0 -> Changed.removedMethod();
            case 1 -> Changed.removedField++;
            case 2 -> Changed.nowInstanceMethod();
            case 3 -> new Changed().nowStaticMethod();
            case 4 -> Changed.nowInstanceField++;
            case 5 -> new Changed().nowStaticField++;
            case 6 -> Changed.nowPrivateMethod();
            case 7 -> Changed.nowPrivateField++;
            case 8 -> sink = new NowAbstract();
            case 9 -> sink = new Gone();
            case 10 -> sink = new Gone[1];
            case 11 -> sink = new ChildOfGone();
            case 12 -> Changed.callAdded(new Implementer());
            case 13 -> Changed.service().serve();
            case 14 -> Changed.movedUp();
            default -> sink = null;
        }
    }

    public static void main(String[] args) {
        for (int round = 0; round < 2; round++) {
            for (int i = 0; i <= 14; i++) {
                try {
                    attempt(i);
                    System.out.println(i + " links");
                } catch (LinkageError e) {
                    System.out.println(i + " " + e.getClass().getName());
                }
            }
            for (int i = 0; i < 200; i++) {
                attempt(-1);
            }
        }
    }
}

class Changed {
    static int removedField;
    static int nowInstanceField;
    static int nowPrivateField;
    int nowStaticField;

    static void removedMethod() {}
    static void nowInstanceMethod() {}
    void nowStaticMethod() {}
    static void nowPrivateMethod() {}
    static void movedUp() {}
    static void callAdded(Service service) {}
    static Service service() { return null; }
}

class NowAbstract {}

class Gone {}

class ChildOfGone extends Gone {}

interface Service { void serve(); }

class Implementer implements Service { public void serve() {} }
