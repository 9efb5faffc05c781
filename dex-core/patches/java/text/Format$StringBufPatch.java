package java.text;

import jdk.internal.vm.OnlyOn;

/** Reaches the buffers that newer JDKs format into. */
@OnlyOn(25)
final class Format$StringBufPatch {
    private Format$StringBufPatch() {}

    static native Object call_append(Object self, String text);

    static native boolean call_isProxyStringBuilder(Object self);

    static native StringBuilder call_asStringBuilder(Object self);

    static native StringBuffer call_asStringBuffer(Object self);
}
