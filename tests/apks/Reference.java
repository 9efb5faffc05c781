import com.google.gson.*;
import java.util.*;
import java.util.concurrent.Callable;
import kotlin.collections.ArraysKt;
import kotlin.random.RandomKt;
import kotlin.text.Regex;
import kotlin.text.StringsKt;

/** Makes the calls of calls.jsonl on HotSpot, and prints each result as JSON, or the class of its exception. */
public class Reference {
    public static void main(String[] args) {
        Map<String, Object> map = new LinkedHashMap<>();
        map.put("list", List.of(1, 2.5, "<b>"));
        map.put("none", null);
        List<Callable<Object>> calls = List.of(
                () -> JsonParser.parseString("{a: [1, 2.50, 'x<\u00e9'], b: null}").toString(),
                () -> new Gson().toJson(map),
                () -> new Gson().fromJson("[[1, 2], [3]]", int[][].class),
                () -> new JsonPrimitive("1.50e3").getAsBigDecimal().toString(),
                () -> JsonParser.parseString("[1"),
                () -> StringsKt.trimMargin("  |one\n  |two", "|"),
                () -> StringsKt.padStart("7", 4, '0'),
                () -> new Regex("(\\w+)@(\\w+)").replace("a@b c@d", "$2.$1"),
                () -> ArraysKt.sortedDescending(new int[] {1, 5, 2}),
                () -> RandomKt.Random(42).nextLong());
        for (Callable<Object> call : calls) {
            try {
                System.out.println(new Gson().toJson(call.call()));
            } catch (Exception e) {
                System.out.println(new Gson().toJson(e.getClass().getName()));
            }
        }
    }
}
