//! remove: dalvik.system.VMRuntime libcore.util.FP16
import dalvik.system.VMRuntime;
import java.lang.ref.WeakReference;
import libcore.util.FP16;

/** Android's hidden classes. The sources beside this one only declare them for javac. */
public class Main {
    public static void main(String[] args) {
        VMRuntime runtime = VMRuntime.getRuntime();
        System.out.println(((long[]) runtime.newUnpaddedArray(long.class, 5)).length); //> 5
        WeakReference<Object> weak = new WeakReference<>(new Object());
        runtime.registerNativeAllocation(Runtime.getRuntime().maxMemory());
        System.out.println(weak.get()); //> null

        int changed = 0;
        for (int bits = 0; bits < 0x10000; bits++) {
            changed += FP16.toHalf(FP16.toFloat((short) bits)) == (short) bits || FP16.isNaN((short) bits) ? 0 : 1;
        }
        System.out.println(changed); //> 0
        System.out.println(FP16.toFloat((short) 1) + " " + FP16.toFloat((short) 0xfbff)); //> 5.9604645E-8 -65504.0
        for (float tie : new float[] {2049, 2051, 65519.996f, 65520, 0x1p-25f, -0x3p-25f}) {
            System.out.print(Integer.toHexString(FP16.toHalf(tie) & 0xffff) + ";");
        }
        System.out.println(); //> 6800;6802;7bff;7c00;0;8002;
        System.out.println(FP16.toFloat(FP16.ceil(FP16.toHalf(-0.5f)))); //> -0.0
    }
}
