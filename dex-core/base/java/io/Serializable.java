package java.io;

/** Marks the classes whose instances object streams may write. */
public interface Serializable {}
