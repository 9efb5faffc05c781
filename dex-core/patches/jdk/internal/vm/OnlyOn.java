package jdk.internal.vm;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks a patch, or a method of one, whose target only some of the tested JDKs have. Only the test of patches reads
 * it: the VM applies whatever finds its target.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.METHOD})
public @interface OnlyOn {
    /** Those of 17, 21 and 25 that have the target. */
    int[] value();
}
