package java.lang.constant;

import java.util.Optional;

/** A value that can describe itself as a constant. In the core because strings, boxes and enums implement it. */
public interface Constable {
    Optional<? extends ConstantDesc> describeConstable();
}
