package java.lang;

import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.net.URL;
import jdk.internal.reflect.Annotations;
import jdk.internal.reflect.Slot;

/** A package of one loader. It is made when it is first asked for. */
public class Package implements AnnotatedElement {
    private static Package[] known = {};

    private final ClassLoader loader;
    private final String name;
    /** The title, version and vendor of the specification, then those of the implementation. */
    private String[] details = new String[6];

    private Package(ClassLoader loader, String name) {
        this.loader = loader;
        this.name = name;
    }

    static synchronized Package of(ClassLoader loader, String name) {
        if (find(loader, name) == null) {
            known = Annotations.append(known, new Package(loader, name));
        }
        return find(loader, name);
    }

    static Package find(ClassLoader loader, String name) {
        for (Package candidate : all(loader)) {
            if (name.equals(candidate.name)) {
                return candidate;
            }
        }
        return null;
    }

    static synchronized Package[] all(ClassLoader loader) {
        Package[] own = {};
        for (Package candidate : known) {
            own = candidate.loader == loader ? Annotations.append(own, candidate) : own;
        }
        return own;
    }

    Package describe(String... given) {
        details = given;
        return this;
    }

    public static Package getPackage(String name) {
        ClassLoader loader = Slot.caller().getClassLoader();
        return loader == null ? find(null, name) : loader.getPackage(name);
    }

    public static Package[] getPackages() {
        return all(Slot.caller().getClassLoader());
    }

    public String getName() {
        return name;
    }

    public String getSpecificationTitle() {
        return details[0];
    }

    public String getSpecificationVersion() {
        return details[1];
    }

    public String getSpecificationVendor() {
        return details[2];
    }

    public String getImplementationTitle() {
        return details[3];
    }

    public String getImplementationVersion() {
        return details[4];
    }

    public String getImplementationVendor() {
        return details[5];
    }

    public boolean isSealed() {
        return false;
    }

    public boolean isSealed(URL url) {
        return false;
    }

    @Override
    public <T extends Annotation> T getAnnotation(Class<T> type) {
        return Annotations.find(getDeclaredAnnotations(), type);
    }

    @Override
    public Annotation[] getAnnotations() {
        return getDeclaredAnnotations();
    }

    @Override
    public Annotation[] getDeclaredAnnotations() {
        try {
            return Class.forName(name + ".package-info", false, loader).getDeclaredAnnotations();
        } catch (ClassNotFoundException none) {
            return new Annotation[0];
        }
    }

    @Override
    public int hashCode() {
        return name.hashCode();
    }

    @Override
    public boolean equals(Object other) {
        return this == other;
    }

    @Override
    public String toString() {
        return "package " + name;
    }
}
