package android.content;

import java.util.ArrayList;
import java.util.List;

/** The actions and categories that a receiver wants, as data. */
public class IntentFilter {
    private final List<String> actions = new ArrayList<>();
    private final List<String> categories = new ArrayList<>();
    private final List<String> schemes = new ArrayList<>();
    private int priority;

    public IntentFilter() {}

    public IntentFilter(String action) {
        actions.add(action);
    }

    private static void addOnce(List<String> list, String item) {
        if (!list.contains(item)) {
            list.add(item);
        }
    }

    public int getPriority() {
        return priority;
    }

    public void setPriority(int priority) {
        this.priority = priority;
    }

    public void addAction(String action) {
        addOnce(actions, action);
    }

    public boolean hasAction(String action) {
        return actions.contains(action);
    }

    public int countActions() {
        return actions.size();
    }

    public String getAction(int index) {
        return actions.get(index);
    }

    public void addCategory(String category) {
        addOnce(categories, category);
    }

    public boolean hasCategory(String category) {
        return categories.contains(category);
    }

    public int countCategories() {
        return categories.size();
    }

    public String getCategory(int index) {
        return categories.get(index);
    }

    public void addDataScheme(String scheme) {
        addOnce(schemes, scheme);
    }

    public boolean hasDataScheme(String scheme) {
        return schemes.contains(scheme);
    }

    public int countDataSchemes() {
        return schemes.size();
    }

    public String getDataScheme(int index) {
        return schemes.get(index);
    }
}
