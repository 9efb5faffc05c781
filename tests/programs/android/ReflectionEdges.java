//! needs: jdk
import java.lang.annotation.Annotation;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleInfo;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.Parameter;

/** Corners of reflection and method handles, as Android has them. */
public class ReflectionEdges implements Runnable {
    @Retention(RetentionPolicy.RUNTIME)
    @interface Mark {}

    class Member {
        Member(int plain, @Mark int marked) {}
    }

    enum Size {
        SMALL(1);

        Size(@Mark int marked) {}
    }

    static class Mixed {
        static int first;
        int second;
    }

    @Override
    public void run() {}

    private static void secret() {}

    /** The number of annotations in each entry of the list, and then on each parameter. */
    static void showParameters(Class<?> type) {
        Constructor<?> constructor = type.getDeclaredConstructors()[0];
        for (Annotation[] entry : constructor.getParameterAnnotations()) {
            System.out.print(entry.length);
        }
        System.out.print(" ");
        for (Parameter parameter : constructor.getParameters()) {
            System.out.print(parameter.getAnnotations().length);
        }
        System.out.println();
    }

    static void parameters(String[] captured) {
        class Local {
            final int length = captured.length;

            Local(int plain, @Mark int marked) {}
        }
        showParameters(Member.class); //> 001 001
        showParameters(Local.class); //> 01 010
        showParameters(Size.class); //> 1 100
    }

    static void handles() throws Throwable {
        MethodHandles.Lookup lookup = MethodHandles.lookup();
        MethodType plain = MethodType.methodType(void.class);
        MethodHandleInfo info = lookup.revealDirect(lookup.findStatic(ReflectionEdges.class, "secret", plain));
        System.out.println(info.reflectAs(Method.class, lookup).getName()); //> secret
        try {
            info.reflectAs(Method.class, MethodHandles.publicLookup());
        } catch (IllegalArgumentException denied) {
            System.out.println(denied.getCause().getClass().getName()); //> java.lang.IllegalAccessException
        }
        MethodHandle bodiless = lookup.findSpecial(Runnable.class, "run", plain, ReflectionEdges.class);
        try {
            bodiless.invoke(new ReflectionEdges());
        } catch (IllegalAccessException denied) {
            System.out.println("no body"); //> no body
        }
    }

    static void strings() throws Exception {
        Class<?> factory = Class.forName("java.lang.StringFactory");
        Method fromBytes = factory.getMethod("newStringFromBytes", byte[].class, int.class, int.class, int.class);
        Method fromChars = factory.getMethod("newStringFromChars", char[].class, int.class, int.class);
        System.out.println(fromBytes.invoke(null, new byte[] {'a', 'b', 'c'}, 1, 1, 2).equals("\u0162\u0163")); //> true
        System.out.println(fromChars.invoke(null, "dexlift".toCharArray(), 3, 4)); //> lift
    }

    public static void main(String[] args) throws Throwable {
        parameters(args);
        handles();
        strings();
        System.out.println(Mixed.class.getDeclaredFields()[0].getName()); //> second
    }
}
