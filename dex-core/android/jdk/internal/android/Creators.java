package jdk.internal.android;

import android.os.Parcel;
import android.os.Parcelable;

/** The {@code CREATOR} of a parcelable class. */
public final class Creators<T> implements Parcelable.Creator<T> {
    /** The JDK's functional interfaces are not used, since there may be no JDK. */
    public interface Source<T> {
        T read(Parcel in);
    }

    public interface ArrayMaker<T> {
        T[] make(int size);
    }

    private final Source<T> source;
    private final ArrayMaker<T> arrays;

    public Creators(Source<T> source, ArrayMaker<T> arrays) {
        this.source = source;
        this.arrays = arrays;
    }

    @Override
    public T createFromParcel(Parcel in) {
        return source.read(in);
    }

    @Override
    public T[] newArray(int size) {
        return arrays.make(size);
    }
}
