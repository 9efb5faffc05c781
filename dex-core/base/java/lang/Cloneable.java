package java.lang;

/** Marks the classes that {@link Object#clone} may copy. */
public interface Cloneable {}
