//! needs: jdk
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The short program by which start-up with the JDK is measured. */
public class StartUp {
    public static void main(String[] args) {
        List<String> words = new ArrayList<>();
        for (String word : "to be or not to be".split(" ")) {
            words.add(word);
        }
        Map<String, Integer> counts = new HashMap<>();
        for (String word : words) {
            counts.merge(word, 1, Integer::sum);
        }
        for (Map.Entry<String, Integer> entry : counts.entrySet()) {
            System.out.println(String.format("%-4s %2d %.2f", entry.getKey(), entry.getValue(), entry.getValue() / 6.0));
        }
    }
}
