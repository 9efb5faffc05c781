class Parent {
    static void movedUp() {}
}

class Changed extends Parent {
    int nowInstanceField;
    private static int nowPrivateField;
    static int nowStaticField;

    void nowInstanceMethod() {}
    static void nowStaticMethod() {}
    private static void nowPrivateMethod() {}
    static void callAdded(Service service) { service.added(); }
    static Service service() { return new Implementer(); }
}

abstract class NowAbstract {}

interface Service {
    void serve();
    void added();
}
