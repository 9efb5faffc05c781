//! compiled: ->far( ->overlapping( ->swap( ->untyped(
/** Moves and constants in the encodings that D8 seldom emits. */
public class Main {
    public static void main(String[] args) {
        for (int i = 0; i < 100; i++) {
            long far = Ops.far(i - 200, -1234567890123L * i, "four");
            long overlapping = Ops.overlapping(0x1122334455667788L + i);
            int swap = Ops.swap(i, 1000, i);
            long constants = Ops.constants();
            double untyped = Ops.untyped(i);
            if (i % 33 == 0) {
                System.out.println(far + " " + overlapping + " " + swap + " " + constants + " " + untyped);
            }
        }
    }
}
