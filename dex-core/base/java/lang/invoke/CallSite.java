package java.lang.invoke;

/** Holds the method handle that an {@code invoke-custom} calls. */
public abstract class CallSite {
    volatile MethodHandle target;

    CallSite(MethodHandle target) {
        target.getClass();
        this.target = target;
    }

    CallSite(MethodType type) {
        this(new MethodHandle(type.changeReturnType(type.result), args -> {
            throw new IllegalStateException("uninitialized call site");
        }));
    }

    public MethodType type() {
        return target.type;
    }

    public abstract MethodHandle getTarget();

    public abstract void setTarget(MethodHandle newTarget);

    public abstract MethodHandle dynamicInvoker();

    final void retarget(MethodHandle newTarget) {
        if (newTarget.type != target.type) {
            throw new WrongMethodTypeException(newTarget + " should be of type " + target.type);
        }
        target = newTarget;
    }

    final MethodHandle invoker() {
        return new MethodHandle(target.type, (steps, args) -> steps.callTarget(this, args));
    }
}
