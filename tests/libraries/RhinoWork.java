import org.mozilla.javascript.*;

/** Runs a JavaScript program in Rhino's interpreter. */
public class RhinoWork {
    static final String PROGRAM = """
        function Heap(less) { this.items = []; this.less = less; }
        Heap.prototype.push = function (item) {
          var items = this.items, at = items.length;
          for (; at > 0 && this.less(item, items[at - 1 >> 1]); at = at - 1 >> 1) items[at] = items[at - 1 >> 1];
          items[at] = item;
        };
        var heap = new Heap((a, b) => a < b), seed = 1;
        for (var i = 0; i < 3000; i++) heap.push(seed = seed * 16807 % 2147483647);
        out.println(heap.items.slice(0, 4).join());

        function queens(n, row, taken) {
          if (row == n) return 1;
          var count = 0;
          for (let c = 0; c < n; c++) {
            if (taken.every((other, r) => other != c && Math.abs(other - c) != row - r)) count += queens(n, row + 1, taken.concat(c));
          }
          return count;
        }
        out.println("queens " + queens(6, 0, []));

        function* squares() { for (var n = 1; n < 5; n++) yield n * n; }
        var seen = new Map();
        for (var square of squares()) seen.set(square, Math.sqrt(square + 1).toFixed(4));
        out.println(JSON.stringify({seen: Array.from(seen), parsed: JSON.parse('{"a":[1e21,0.1]}')}));
        out.println("The quick brown fox".replace(/(\\w)(\\w*)/g, (all, first, rest) => rest + first.toLowerCase() + "ay"));
        out.println(new Date(Date.UTC(2020, 1, 29, 12)).toISOString() + " " + (255.5).toString(16) + " " + 2n ** 80n);
        try { null.x; } catch (error) { out.println(error.name + ": " + error.message); }
        var list = new java.util.ArrayList();
        ["pear", "fig", "apple"].forEach(word => list.add(word));
        java.util.Collections.sort(list, (a, b) => a.length - b.length || (a < b ? -1 : 1));
        out.println(list);
        """;

    public static void main(String[] args) {
        try (Context context = Context.enter()) {
            context.setOptimizationLevel(-1);
            context.setLanguageVersion(Context.VERSION_ES6);
            Scriptable scope = context.initStandardObjects();
            ScriptableObject.putProperty(scope, "out", Context.javaToJS(System.out, scope));
            context.evaluateString(scope, PROGRAM, "program.js", 1, null);
        }
    }
}
