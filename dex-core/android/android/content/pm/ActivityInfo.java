package android.content.pm;

public class ActivityInfo extends ComponentInfo {
    public String permission;
    public int theme;

    public ActivityInfo() {}
}
