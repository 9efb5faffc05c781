/** Each way through `work` is first taken long after it has left the interpreter, and before it is optimised. */
public class LateBranches {
    static class Base { int weight() { return 1; } }
    static class Other extends Base { int weight() { return 2; } }

    static final Object[] ITEMS = {new Base(), new Other()};

    static int work(int call) {
        int phase = call < 1000 ? 0 : call & 3;
        int result = ((Base) ITEMS[phase & 1]).weight();
        if (phase == 1) result += 10;
        switch (phase) {
            case 0: return result;
            case 2: return result * 3;
            case 3: return -result;
            default: return result + 100;
        }
    }

    /** It recurses, so that no loop is compiled, and then left for the first time. */
    static int calls(int from, int count) {
        if (count == 1) return work(from);
        return calls(from, count / 2) + calls(from + count / 2, count / 2);
    }

    public static void main(String[] args) {
        int sum = 0;
        for (int call = 0; call < 4096; call++) sum += work(call);
        System.out.println(sum + calls(4096, 2048));
    }
}
