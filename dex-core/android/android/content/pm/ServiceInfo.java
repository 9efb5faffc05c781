package android.content.pm;

public class ServiceInfo extends ComponentInfo {
    public String permission;

    public ServiceInfo() {}
}
