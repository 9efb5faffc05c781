package android.graphics;

import android.os.Parcel;
import android.os.Parcelable;
import jdk.internal.android.Creators;

/** A rectangle, which holds its left and top edges and not the other two. */
public class RectF implements Parcelable {
    public static final Creator<RectF> CREATOR =
            new Creators<>(in -> new RectF(in.readFloat(), in.readFloat(), in.readFloat(), in.readFloat()), RectF[]::new);

    public float left;
    public float top;
    public float right;
    public float bottom;

    public RectF() {}

    public RectF(float left, float top, float right, float bottom) {
        set(left, top, right, bottom);
    }

    public RectF(Rect other) {
        if (other != null) {
            set(other);
        }
    }

    public void set(Rect other) {
        set(other.left, other.top, other.right, other.bottom);
    }

    public RectF(RectF other) {
        if (other != null) {
            set(other);
        }
    }

    public void set(RectF other) {
        set(other.left, other.top, other.right, other.bottom);
    }

    public void set(float left, float top, float right, float bottom) {
        this.left = left;
        this.top = top;
        this.right = right;
        this.bottom = bottom;
    }

    public void setEmpty() {
        set(0, 0, 0, 0);
    }

    public boolean isEmpty() {
        return left >= right || top >= bottom;
    }

    public float width() {
        return right - left;
    }

    public float height() {
        return bottom - top;
    }

    public float centerX() {
        return (left + right) * 0.5f;
    }

    public float centerY() {
        return (top + bottom) * 0.5f;
    }

    public void offset(float dx, float dy) {
        set(left + dx, top + dy, right + dx, bottom + dy);
    }

    public void offsetTo(float x, float y) {
        set(x, y, right + (x - left), bottom + (y - top));
    }

    public void inset(float dx, float dy) {
        set(left + dx, top + dy, right - dx, bottom - dy);
    }

    public void sort() {
        set(Math.min(left, right), Math.min(top, bottom), Math.max(left, right), Math.max(top, bottom));
    }

    public boolean contains(float x, float y) {
        return x >= left && x < right && y >= top && y < bottom;
    }

    public boolean contains(float left, float top, float right, float bottom) {
        return !isEmpty() && this.left <= left && this.top <= top && this.right >= right && this.bottom >= bottom;
    }

    public boolean contains(RectF other) {
        return contains(other.left, other.top, other.right, other.bottom);
    }

    public boolean intersects(float left, float top, float right, float bottom) {
        return this.left < right && left < this.right && this.top < bottom && top < this.bottom;
    }

    public static boolean intersects(RectF one, RectF other) {
        return one.intersects(other.left, other.top, other.right, other.bottom);
    }

    public boolean intersect(float left, float top, float right, float bottom) {
        return intersect(new RectF(left, top, right, bottom));
    }

    public boolean intersect(RectF other) {
        return setIntersect(this, other);
    }

    public boolean setIntersect(RectF a, RectF b) {
        if (!intersects(a, b)) {
            return false;
        }
        set(Math.max(a.left, b.left), Math.max(a.top, b.top), Math.min(a.right, b.right), Math.min(a.bottom, b.bottom));
        return true;
    }

    public void union(float x, float y) {
        set(Math.min(left, x), Math.min(top, y), Math.max(right, x), Math.max(bottom, y));
    }

    public void union(float left, float top, float right, float bottom) {
        union(new RectF(left, top, right, bottom));
    }

    public void union(RectF other) {
        if (other.isEmpty()) {
            return;
        }
        if (isEmpty()) {
            set(other);
        }
        union(other.left, other.top);
        union(other.right, other.bottom);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof RectF rect
                && left == rect.left && top == rect.top && right == rect.right && bottom == rect.bottom;
    }

    @Override
    public int hashCode() {
        int start = 31 * Float.hashCode(left + 0f) + Float.hashCode(top + 0f);
        return 31 * (31 * start + Float.hashCode(right + 0f)) + Float.hashCode(bottom + 0f);
    }

    @Override
    public String toString() {
        return "RectF(" + left + ", " + top + ", " + right + ", " + bottom + ')';
    }

    public String toShortString() {
        return "[" + left + ',' + top + "][" + right + ',' + bottom + ']';
    }

    public void round(Rect out) {
        out.set(Math.round(left), Math.round(top), Math.round(right), Math.round(bottom));
    }

    public void roundOut(Rect out) {
        out.set((int) Math.floor(left), (int) Math.floor(top), (int) Math.ceil(right), (int) Math.ceil(bottom));
    }

    @Override
    public int describeContents() {
        return 0;
    }

    @Override
    public void writeToParcel(Parcel out, int flags) {
        out.writeFloat(left);
        out.writeFloat(top);
        out.writeFloat(right);
        out.writeFloat(bottom);
    }

    public void readFromParcel(Parcel in) {
        set(CREATOR.createFromParcel(in));
    }
}
