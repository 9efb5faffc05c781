package android.content;

/** There are no providers, so this is only something to pass to a stubbed method. */
public abstract class ContentResolver {
    public ContentResolver(Context context) {}
}
