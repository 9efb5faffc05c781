package android.content.pm;

/** An activity, receiver, service or provider in a manifest. */
public class ComponentInfo extends PackageItemInfo {
    public ApplicationInfo applicationInfo;
    public String processName;
    public boolean enabled = true;
    public boolean exported;

    public ComponentInfo() {}

    public boolean isEnabled() {
        return enabled && applicationInfo.enabled;
    }

    @Override
    public CharSequence loadLabel(PackageManager manager) {
        boolean hasLabel = labelRes != 0 || nonLocalizedLabel != null;
        return hasLabel ? super.loadLabel(manager) : applicationInfo.loadLabel(manager);
    }
}
