package java.lang;

import java.io.Serializable;

/** One frame of a stack trace. */
public final class StackTraceElement implements Serializable {
    private static final long serialVersionUID = 6992337162326171013L;
    private static final int NATIVE_LINE = -2;

    private final String classLoaderName;
    private final String moduleName;
    private final String moduleVersion;
    private final String declaringClass;
    private final String methodName;
    private final String fileName;
    private final int lineNumber;

    /** Part of the serial form, and otherwise unused. */
    private byte format;

    public StackTraceElement(String declaringClass, String methodName, String fileName, int lineNumber) {
        this(null, null, null, declaringClass, methodName, fileName, lineNumber);
    }

    public StackTraceElement(String classLoaderName, String moduleName, String moduleVersion,
            String declaringClass, String methodName, String fileName, int lineNumber) {
        this.classLoaderName = classLoaderName;
        this.moduleName = moduleName;
        this.moduleVersion = moduleVersion;
        this.declaringClass = Checks.notNull(declaringClass, "Declaring class is null");
        this.methodName = Checks.notNull(methodName, "Method name is null");
        this.fileName = fileName;
        this.lineNumber = lineNumber;
    }

    public String getClassLoaderName() {
        return classLoaderName;
    }

    public String getModuleName() {
        return moduleName;
    }

    public String getModuleVersion() {
        return moduleVersion;
    }

    public String getClassName() {
        return declaringClass;
    }

    public String getMethodName() {
        return methodName;
    }

    public String getFileName() {
        return fileName;
    }

    public int getLineNumber() {
        return lineNumber;
    }

    public boolean isNativeMethod() {
        return lineNumber == NATIVE_LINE;
    }

    @Override
    public String toString() {
        StringBuilder text = new StringBuilder();
        if (isGiven(classLoaderName)) {
            text.append(classLoaderName).append(isGiven(moduleName) ? "/" : "//");
        }
        if (isGiven(moduleName)) {
            text.append(moduleName).append(isGiven(moduleVersion) ? "@" + moduleVersion : "").append('/');
        }
        text.append(declaringClass).append('.').append(methodName).append('(');
        if (isNativeMethod()) {
            text.append("Native Method");
        } else {
            // As on Android, a line is shown even when the file is unknown.
            text.append(fileName == null ? "Unknown Source" : fileName).append(lineNumber >= 0 ? ":" + lineNumber : "");
        }
        return text.append(')').toString();
    }

    private static boolean isGiven(String name) {
        return name != null && !name.isEmpty();
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof StackTraceElement frame
                && lineNumber == frame.lineNumber
                && declaringClass.equals(frame.declaringClass)
                && methodName.equals(frame.methodName)
                && same(fileName, frame.fileName)
                && same(classLoaderName, frame.classLoaderName)
                && same(moduleName, frame.moduleName)
                && same(moduleVersion, frame.moduleVersion);
    }

    private static boolean same(String a, String b) {
        return a == null ? b == null : a.equals(b);
    }

    @Override
    public int hashCode() {
        int hash = 0;
        for (String part : new String[] {declaringClass, methodName, classLoaderName, moduleName, moduleVersion, fileName}) {
            hash = 31 * hash + (part == null ? 0 : part.hashCode());
        }
        return 31 * hash + lineNumber;
    }
}
