package android.graphics;

import android.os.Parcel;
import android.os.Parcelable;
import jdk.internal.android.Creators;

public class PointF implements Parcelable {
    public static final Creator<PointF> CREATOR =
            new Creators<>(in -> new PointF(in.readFloat(), in.readFloat()), PointF[]::new);

    public float x;
    public float y;

    public PointF() {}

    public PointF(float x, float y) {
        this.x = x;
        this.y = y;
    }

    public PointF(Point other) {
        this(other.x, other.y);
    }

    public PointF(PointF other) {
        this(other.x, other.y);
    }

    public static float length(float x, float y) {
        return (float) Math.hypot(x, y);
    }

    public float length() {
        return length(x, y);
    }

    public void set(PointF other) {
        set(other.x, other.y);
    }

    public void set(float x, float y) {
        this.x = x;
        this.y = y;
    }

    public void negate() {
        set(-x, -y);
    }

    public void offset(float dx, float dy) {
        set(x + dx, y + dy);
    }

    public boolean equals(float x, float y) {
        return this.x == x && this.y == y;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof PointF point && point.getClass() == getClass()
                && Float.compare(x, point.x) == 0 && Float.compare(y, point.y) == 0;
    }

    @Override
    public int hashCode() {
        return 31 * Float.hashCode(x + 0f) + Float.hashCode(y + 0f);
    }

    @Override
    public String toString() {
        return "PointF(" + x + ", " + y + ')';
    }

    @Override
    public int describeContents() {
        return 0;
    }

    @Override
    public void writeToParcel(Parcel out, int flags) {
        out.writeFloat(x);
        out.writeFloat(y);
    }

    public void readFromParcel(Parcel in) {
        set(CREATOR.createFromParcel(in));
    }
}
