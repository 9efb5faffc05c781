package java.lang.invoke;

import java.lang.reflect.Member;
import jdk.internal.reflect.Slot;

/** What a direct method handle refers to. */
final class Revealed implements MethodHandleInfo {
    private final int kind;
    private final Slot slot;
    private final Member member;

    Revealed(int kind, Slot slot, Member member) {
        this.kind = kind;
        this.slot = slot;
        this.member = member;
    }

    @Override
    public int getReferenceKind() {
        return kind;
    }

    @Override
    public Class<?> getDeclaringClass() {
        return slot.owner;
    }

    @Override
    public String getName() {
        return slot.name;
    }

    @Override
    public MethodType getMethodType() {
        if (slot.kind != Slot.FIELD) {
            return MethodType.of(slot.type(), slot.parameters());
        }
        return kind <= Direct.GET_STATIC ? MethodType.methodType(slot.type()) : MethodType.methodType(void.class, slot.type());
    }

    @Override
    public <T extends Member> T reflectAs(Class<T> expected, MethodHandles.Lookup lookup) {
        lookup.permitRevealing(slot);
        return expected.cast(member);
    }

    @Override
    public int getModifiers() {
        return slot.modifiers;
    }

    @Override
    public boolean isVarArgs() {
        return member instanceof java.lang.reflect.Executable executable && executable.isVarArgs();
    }

    @Override
    public String toString() {
        String[] kinds = {
            "getField", "getStatic", "putField", "putStatic", "invokeVirtual", "invokeStatic", "invokeSpecial", "newInvokeSpecial",
            "invokeInterface"
        };
        return kinds[kind - 1] + " " + slot.owner.getName() + "." + slot.name + ":" + getMethodType();
    }
}
