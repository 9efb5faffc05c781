package java.util;

import jdk.internal.vm.TargetSdk;

/** Before Android 14, a queue's only element did not have to be comparable. */
final class PriorityQueuePatch {
    private PriorityQueuePatch() {}

    public static void siftUp(PriorityQueue<?> self, int index, Object element) {
        if (index == 0 && !(element instanceof Comparable) && self.comparator() == null && TargetSdk.isBelow(34)) {
            self.queue[0] = element;
        } else {
            call_siftUp(self, index, element);
        }
    }

    private static native void call_siftUp(PriorityQueue<?> self, int index, Object element);
}
