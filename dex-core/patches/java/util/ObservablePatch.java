package java.util;

/** A subclass's {@code hasChanged} decides whether observers are told. */
@SuppressWarnings("deprecation")
final class ObservablePatch {
    private ObservablePatch() {}

    public static void notifyObservers(Observable self, Object argument) {
        synchronized (self) {
            if (!self.hasChanged()) {
                return;
            }
            set_changed(self, true);
        }
        call_notifyObservers(self, argument);
    }

    private static native void call_notifyObservers(Observable self, Object argument);

    private static native void set_changed(Observable self, boolean hasChanged);
}
