import java.lang.reflect.*;

/** Proxies: arguments, results, exceptions and default methods, with no JDK. */
public class Proxies {
    interface Calculator {
        long add(int a, long b, double c);

        void fail(boolean declared) throws java.io.IOException;

        default String name() {
            return "calculator";
        }
    }

    public static void main(String[] args) throws Exception {
        InvocationHandler handler = (proxy, method, given) -> switch (method.getName()) {
            case "add" -> (Integer) given[0] + (Long) given[1] + ((Double) given[2]).longValue();
            case "fail" -> throw (Boolean) given[0] ? new java.io.IOException("declared") : new InterruptedException("undeclared");
            case "name" -> InvocationHandler.invokeDefault(proxy, method) + " by proxy";
            case "hashCode" -> "not a number";
            case "equals" -> null;
            default -> method.getDeclaringClass().getName() + " " + given;
        };
        ClassLoader loader = Proxies.class.getClassLoader();
        Object proxy = Proxy.newProxyInstance(loader, new Class<?>[] {Calculator.class, Runnable.class}, handler);
        Calculator calculator = (Calculator) proxy;
        long sum = 0;
        for (int i = 0; i < 200; i++) {
            sum += calculator.add(i, 1L << 33, 2.5);
        }
        ((Runnable) proxy).run();
        System.out.println(sum + " " + calculator.name() + " " + proxy);
        for (int attempt = 0; attempt < 5; attempt++) {
            try {
                switch (attempt) {
                    case 0, 1 -> calculator.fail(attempt == 0);
                    case 2 -> proxy.hashCode();
                    case 3 -> proxy.equals(proxy);
                    default -> Proxy.newProxyInstance(loader, new Class<?>[] {String.class}, handler);
                }
            } catch (Exception thrown) {
                System.out.println(thrown.getClass().getName() + " " + thrown.getCause());
            }
        }
        Object second = Proxy.newProxyInstance(loader, new Class<?>[] {Calculator.class, Runnable.class}, handler);
        System.out.println((second.getClass() == proxy.getClass()) + " " + Proxy.isProxyClass(proxy.getClass()) + " "
                + Proxy.isProxyClass(Proxies.class) + " " + (Proxy.getInvocationHandler(proxy) == handler));
    }
}
