import java.lang.annotation.*;
import java.lang.reflect.*;
import java.util.*;

//! needs: jdk
//! javac: -parameters
/** Annotations, generic signatures and parameters. */
public class Annotated {
    enum Level { LOW, HIGH }

    @Inherited
    @Retention(RetentionPolicy.RUNTIME)
    @interface Info {
        String name() default "none";

        int[] sizes() default {1, 2};

        Level level() default Level.LOW;

        Class<?> type() default void.class;

        Tag tag() default @Tag("inner");
    }

    @Repeatable(Tags.class)
    @Retention(RetentionPolicy.RUNTIME)
    @interface Tag {
        String value();
    }

    @Retention(RetentionPolicy.RUNTIME)
    @interface Tags {
        Tag[] value();
    }

    @Info(name = "parent", sizes = 7, level = Level.HIGH, type = String[].class)
    static class Parent<T extends Comparable<T>> {}

    @Tag("a")
    @Tag("b")
    static class Child extends Parent<String> implements Iterable<int[]> {
        @Info Map<String, ? extends List<Integer>> table;

        @Info
        public <E extends Exception> List<E> pick(int plain, @Tag("p") final Set<? super E>... rest) throws E {
            return null;
        }

        @Override
        public Iterator<int[]> iterator() {
            return null;
        }
    }

    public static void main(String[] args) throws Exception {
        Info info = Child.class.getAnnotation(Info.class);
        System.out.println(info.name() + Arrays.toString(info.sizes()) + info.level() + info.type() + info.tag().value());
        info.sizes()[0] = 0;
        System.out.println(info.sizes()[0] + " " + Child.class.getDeclaredAnnotation(Info.class) + " " + Child.class.getAnnotations().length);
        for (Tag tag : Child.class.getAnnotationsByType(Tag.class)) {
            System.out.println(tag.value() + " " + tag.hashCode() + " " + tag.annotationType());
        }
        Field table = Child.class.getDeclaredField("table");
        Method pick = Child.class.getMethod("pick", int.class, Set[].class);
        System.out.println(table.getAnnotation(Info.class).equals(pick.getAnnotation(Info.class)) + " " + info.equals(pick.getAnnotation(Info.class)));
        System.out.println(Info.class.getMethod("level").getDefaultValue() + " " + Info.class.getAnnotation(Retention.class).value());
        System.out.println(table.toGenericString() + "\n" + pick.toGenericString() + "\n" + Parent.class.toGenericString());
        System.out.println(Child.class.getGenericSuperclass() + " " + Arrays.toString(Child.class.getGenericInterfaces()));
        System.out.println(pick.getParameterAnnotations()[0].length + " " + pick.getParameters()[1].getAnnotation(Tag.class).value());
        System.out.println(Arrays.toString(pick.getParameters()) + " " + Arrays.toString(HashMap.class.getTypeParameters()));
    }
}
