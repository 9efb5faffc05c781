package jdk.internal.vm;

/** A class of JDK 21 and later, which the core only mentions. */
@FromJdk
public interface ThreadContainer {}
