package startup;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A short program that uses the JDK. */
public final class Collections {
    public static void main(String[] args) {
        List<String> names = new ArrayList<>();
        Map<String, Integer> lengths = new HashMap<>();
        for (String name : new String[] {"apple", "fig", "cherry"}) {
            names.add(name);
            lengths.put(name, name.length());
        }
        for (String name : names) {
            System.out.println(String.format("%-8s %3d", name, lengths.get(name)));
        }
    }
}
