package android.os;

import jdk.internal.android.Creators;

/** A bundle of only the simplest types. */
public final class PersistableBundle extends BaseBundle implements Parcelable, Cloneable {
    public static final PersistableBundle EMPTY = new PersistableBundle();
    public static final Creator<PersistableBundle> CREATOR =
            new Creators<>(Parcel::readPersistableBundle, PersistableBundle[]::new);

    public PersistableBundle() {}

    public PersistableBundle(int capacity) {}

    public PersistableBundle(PersistableBundle other) {
        putAll(other);
    }

    @Override
    public Object clone() {
        return new PersistableBundle(this);
    }

    public PersistableBundle deepCopy() {
        PersistableBundle copy = new PersistableBundle();
        copy.putDeepCopiesOf(this);
        return copy;
    }

    public void putPersistableBundle(String key, PersistableBundle value) {
        map.put(key, value);
    }

    public PersistableBundle getPersistableBundle(String key) {
        return typed(key, PersistableBundle.class, null);
    }

    @Override
    public int describeContents() {
        return 0;
    }

    @Override
    public void writeToParcel(Parcel out, int flags) {
        out.writePersistableBundle(this);
    }

    @Override
    public String toString() {
        return "PersistableBundle[" + map + ']';
    }
}
