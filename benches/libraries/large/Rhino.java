package large;

import org.mozilla.javascript.Context;
import org.mozilla.javascript.Script;
import org.mozilla.javascript.Scriptable;
import support.Workload;

/** A script engine, interpreting as it does on Android. */
public final class Rhino implements Workload {
    private static final String SOURCE = """
            (function () {
              function Account(name) { this.name = name; this.balance = 0; this.log = []; }
              Account.prototype.add = function (amount) { this.balance += amount; this.log.push('+' + amount); };
              var accounts = {};
              for (var i = 0; i < 300; i++) {
                var name = 'user' + (i * 7) % 41;
                (accounts[name] || (accounts[name] = new Account(name))).add(i % 13);
              }
              var all = Object.keys(accounts).map(function (key) { return accounts[key]; });
              all.sort(function (a, b) { return b.balance - a.balance || (a.name < b.name ? -1 : 1); });
              return JSON.stringify(all.slice(0, 10)).replace(/\\+(\\d+)/g, '<$1>');
            })()""";

    private final Context context = Context.enter();
    private final Scriptable scope;
    private final Script script;

    public Rhino() {
        context.setOptimizationLevel(-1);
        scope = context.initSafeStandardObjects();
        script = context.compileString(SOURCE, "accounts.js", 1, null);
    }

    @Override
    public long run() {
        return script.exec(context, scope).toString().hashCode();
    }
}
