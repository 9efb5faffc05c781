//! remove: Gone
/** Arrays of a class that overrides a method which has since become final, and of one whose superclass is missing. */
public class Main {
    static int length(Broken[] array) {
        return array.length;
    }

    static void attempt(Runnable action) {
        try {
            action.run();
            System.out.println("done");
        } catch (RuntimeException | LinkageError thrown) {
            System.out.println(thrown.getClass().getName());
        }
    }

    public static void main(String[] args) {
        Broken[] array = new Broken[3];
        Object[] objects = array;
        System.out.println(length(array) + " " + objects[0] + " " + objects.getClass().getName()); //> 3 null [LBroken;
        System.out.println(new Broken[2][].getClass().getComponentType() == objects.getClass()); //> true
        attempt(() -> objects[0] = new Base()); //> java.lang.ArrayStoreException
        attempt(() -> new Broken()); //> java.lang.LinkageError
        attempt(() -> System.out.println(Broken.class)); //> java.lang.LinkageError
        attempt(() -> System.out.println(new Orphan[1])); //> java.lang.NoClassDefFoundError
    }
}

class Broken extends Base {
    @Override
    void act() {}
}

class Gone {}

class Orphan extends Gone {}
