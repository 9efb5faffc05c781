package jdk.internal.access;

/** Declared empty, because each JDK's has different methods. See {@code java.lang.LibraryAccess}. */
@FromJdk
public interface JavaLangAccess {}
