//! compiled: ->store( ->load(
/** Instance, static and volatile fields of every type keep their values apart, and extend them rightly. */
public class Fields {
    static class Base {
        byte b;
        long j;
        boolean z;
        int hidden = 1;
    }

    static class Derived extends Base {
        char c;
        Object o;
        short s;
        double d;
        byte b2;
        float f;
        int i;
        int hidden = 2;
        volatile byte vb;
        volatile char vc;
        volatile long vj;
        volatile double vd;
        volatile Object vo;
    }

    static boolean z;
    static byte b;
    static char c;
    static short s;
    static int i;
    static long j;
    static float f;
    static double d;
    static Object o;
    static volatile short vs;
    static volatile long vj;

    static void store(Derived x, long v, Object object) {
        z = x.z = (v & 1) != 0;
        b = x.b = x.vb = (byte) v;
        x.b2 = (byte) ~v;
        c = x.c = x.vc = (char) v;
        s = x.s = vs = (short) v;
        i = x.i = (int) v;
        j = x.j = x.vj = vj = v;
        f = x.f = v;
        d = x.d = x.vd = v;
        o = x.o = x.vo = object;
    }

    static long load(Derived x) {
        long instance = (x.z ? 1 : 0) + 3L * x.b + 5L * x.b2 + 7L * x.c + 11L * x.s + 13L * x.i + x.j;
        long statics = (z ? 1 : 0) + 17L * b + 19L * c + 23L * s + 29L * i + j;
        long floats = (long) (x.f / 3 + x.d / 5 + f / 7 + d / 11);
        long volatiles = x.vb + 31L * x.vc + x.vj + (long) x.vd + vs + vj;
        return instance ^ statics * 3 ^ floats ^ volatiles * 5 ^ (o == x.o && o == x.vo ? 1 : 0);
    }

    public static void main(String[] args) {
        Derived x = new Derived();
        System.out.println(load(x) + " " + x.hidden + " " + ((Base) x).hidden);
        long v = -1;
        for (int n = 0; n < 200; n++) {
            store(x, v, n % 2 == 0 ? x : null);
            long loaded = load(x);
            if (n % 22 == 0) {
                System.out.println(loaded + " " + x.b + " " + (int) x.c + " " + x.s + " " + x.z);
            }
            v = v * 6364136223846793005L + 1442695040888963407L;
        }
    }
}
