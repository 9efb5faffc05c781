package java.lang.invoke;

/** A call site whose target can change. Every thread sees a change at once. */
public class MutableCallSite extends CallSite {
    public MutableCallSite(MethodType type) {
        super(type);
    }

    public MutableCallSite(MethodHandle target) {
        super(target);
    }

    @Override
    public final MethodHandle getTarget() {
        return target;
    }

    @Override
    public void setTarget(MethodHandle newTarget) {
        retarget(newTarget);
    }

    @Override
    public final MethodHandle dynamicInvoker() {
        return invoker();
    }

    public static void syncAll(MutableCallSite[] sites) {
        for (MutableCallSite site : sites) {
            site.getClass();
        }
    }
}
