//! needs: jdk
//! skip: eager deopt: compiling this much of the library takes long, and the checked mode does it
import java.nio.file.spi.FileSystemProvider;
import java.util.*;
import java.util.logging.*;

public class Services {
    public static class Words extends ListResourceBundle {
        @Override
        protected Object[][] getContents() {
            return new Object[][] {{"greeting", "hello {0}"}};
        }
    }

    static Class<?> caller() {
        return StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE).getCallerClass();
    }

    public static void main(String[] args) throws Exception {
        System.out.println(ServiceLoader.load(FileSystemProvider.class).stream().map(found -> found.get().getScheme()).sorted().toList());
        System.out.println(ServiceLoader.load(Runnable.class).findFirst() + " " + ResourceBundle.getBundle("Services$Words").keySet());

        System.setProperty("java.util.logging.SimpleFormatter.format", "%4$s %3$s [%2$s] %5$s%n");
        Logger logger = Logger.getLogger("app.part", "Services$Words");
        StreamHandler handler = new StreamHandler(System.out, new SimpleFormatter());
        logger.setUseParentHandlers(false);
        logger.addHandler(handler);
        logger.log(Level.WARNING, "greeting", "log");
        logger.fine("not shown");
        System.getLogger("app.part").log(System.Logger.Level.ERROR, "through {0}", "System.Logger");
        // The library holds loggers weakly.
        java.lang.ref.Reference.reachabilityFence(logger);
        handler.flush();
        System.out.println(Logger.getLogger("").getHandlers()[0].getClass() + " " + Logger.getLogger("").getLevel());
        System.out.println(caller() + " " + StackWalker.getInstance().walk(frames -> frames.map(frame -> frame.getMethodName()).toList()));
        // This reads the environment, which the program itself may not.
        new Properties().store(new java.io.StringWriter(), null);
        System.out.println(String.class.getModule() + " " + Services.class.getModule().isNamed());
    }
}
