package java.lang;

/**
 * Marks a class that is declared only so that the core can name it. The build leaves it out of the DEX file, so
 * that the JDK's own class is loaded in its place.
 */
@FromJdk
public @interface FromJdk {}
