package jdk.internal.util;

import jdk.internal.vm.Bulk;

/** The comparisons of arrays and of buffers use vectors. */
final class ArraysSupportPatch {
    private ArraysSupportPatch() {}

    /** Gives the first index at which the bits differ, or the complement of how many elements are left to compare. */
    public static int vectorizedMismatch(Object left, long leftAt, Object right, long rightAt, int length, int shift) {
        long count = (long) length << shift;
        long same = Bulk.commonPrefix(left, leftAt, right, rightAt, count);
        if (same < 0) {
            return call_vectorizedMismatch(left, leftAt, right, rightAt, length, shift);
        }
        return same < count ? (int) (same >> shift) : ~0;
    }

    private static native int call_vectorizedMismatch(
            Object left, long leftAt, Object right, long rightAt, int length, int shift);
}
