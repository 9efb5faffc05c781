//! needs: jdk

/** An app's own class wins over one of the JDK's that Android lacks, and only over such a one. */
public class Main {
    public static void main(String[] args) throws Exception {
        ClassLoader loader = Main.class.getClassLoader();
        System.out.println(Class.forName("java.beans.Introspector").getClassLoader() == loader); //> true
        System.out.println(loader.loadClass("javax.security.sasl.Sasl").getClassLoader() == loader); //> true
        System.out.println(Class.forName("java.beans.PropertyChangeEvent").getClassLoader() == loader); //> false
        try {
            // The JDK's polygon would read the fields of the JDK's point.
            contains(null, new java.awt.Point());
        } catch (LinkageError refusal) {
            System.out.println(refusal.getMessage()); //> loaders whose code shares the type java.awt.Point have different classes for it
        }
    }

    static boolean contains(java.awt.Polygon shape, java.awt.Point point) {
        return shape.contains(point);
    }
}
