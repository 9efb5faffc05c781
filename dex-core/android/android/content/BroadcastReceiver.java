package android.content;

/** Nothing sends broadcasts, so only the application's own code calls a receiver. */
public abstract class BroadcastReceiver {
    public BroadcastReceiver() {}

    public abstract void onReceive(Context context, Intent intent);
}
