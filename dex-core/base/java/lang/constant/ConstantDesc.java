package java.lang.constant;

import java.lang.invoke.MethodHandles;

/** The description of a constant. In the core because strings and boxes implement it. */
public interface ConstantDesc {
    Object resolveConstantDesc(MethodHandles.Lookup lookup) throws ReflectiveOperationException;
}
