//! compiled: ->arrayOf( ->twin(
import java.lang.reflect.Array;

/** Compiled code makes arrays and clones of classes that it is given only when it runs. */
public class UnknownClasses {
    static class Base implements Cloneable {
        int number;
        Object link;

        Base twin() throws CloneNotSupportedException {
            number++;
            return (Base) clone();
        }
    }

    static class Wide extends Base {
        long more = -1;
    }

    static class Finalizable extends Base {
        @Override
        protected void finalize() {
            link = null;
        }
    }

    static Object arrayOf(Class<?> component, int length) {
        return Array.newInstance(component, length);
    }

    static String describe(Class<?> component, int length) {
        try {
            Object array = arrayOf(component, length);
            return array.getClass().getName() + Array.getLength(array) + Array.get(array, length - 1);
        } catch (RuntimeException e) {
            return e.getClass().getSimpleName();
        }
    }

    public static void main(String[] args) throws CloneNotSupportedException {
        Class<?>[] components = {byte.class, char.class, int.class, double.class, String.class, long[].class};
        Base[] originals = {new Base(), new Wide(), new Finalizable()};
        long[][] neighbours = new long[70][];
        long hash = 0;
        for (int i = 0; i < neighbours.length; i++) {
            Object array = arrayOf(components[i % 6], 1 + i % 11);
            neighbours[i] = new long[] {-1};
            hash = hash * 31 + String.valueOf(Array.get(array, i % 11)).hashCode();

            Base original = originals[i % 3];
            original.link = array;
            Base copy;
            synchronized (original) {
                copy = original.twin();
                hash += Thread.holdsLock(copy) ? 1 : 0;
            }
            original.number += 10;
            hash = hash * 31 + copy.number + (copy.link == array ? 1 : 0) + (copy instanceof Wide wide ? wide.more : 0);
        }
        System.out.println(hash);
        System.out.println(describe(Wide.class, 2) + " " + describe(int.class, 200_000));
        System.out.println(describe(void.class, 1) + " " + describe(null, 1) + " " + describe(int.class, -1));
    }
}
