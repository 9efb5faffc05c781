package dalvik.system;

/**
 * A loader's files, under the names of Android's private fields, where programs that scan for classes look for them.
 * It only describes them: the VM does not search it, and reflection refuses to write its fields.
 */
final class DexPathList {
    Element[] dexElements = {};

    static final class Element {
        final DexFile dexFile;

        Element(DexFile dexFile) {
            this.dexFile = dexFile;
        }
    }

    void add(ClassLoader owner, String file) {
        Element[] longer = new Element[dexElements.length + 1];
        System.arraycopy(dexElements, 0, longer, 0, dexElements.length);
        longer[dexElements.length] = new Element(DexFile.of(owner, file));
        dexElements = longer;
    }
}
