package android.graphics;

import android.os.Parcel;
import android.os.Parcelable;
import jdk.internal.android.Creators;

/** A rectangle, which holds its left and top edges and not the other two. */
public final class Rect implements Parcelable {
    public static final Creator<Rect> CREATOR =
            new Creators<>(in -> new Rect(in.readInt(), in.readInt(), in.readInt(), in.readInt()), Rect[]::new);

    public int left;
    public int top;
    public int right;
    public int bottom;

    public Rect() {}

    public Rect(int left, int top, int right, int bottom) {
        set(left, top, right, bottom);
    }

    public Rect(Rect other) {
        if (other != null) {
            set(other);
        }
    }

    public void set(Rect other) {
        set(other.left, other.top, other.right, other.bottom);
    }

    public void set(int left, int top, int right, int bottom) {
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

    public int width() {
        return right - left;
    }

    public int height() {
        return bottom - top;
    }

    public int centerX() {
        return left + right >> 1;
    }

    public float exactCenterX() {
        return (left + right) * 0.5f;
    }

    public int centerY() {
        return top + bottom >> 1;
    }

    public float exactCenterY() {
        return (top + bottom) * 0.5f;
    }

    public void offset(int dx, int dy) {
        set(left + dx, top + dy, right + dx, bottom + dy);
    }

    public void offsetTo(int x, int y) {
        set(x, y, right + (x - left), bottom + (y - top));
    }

    public void inset(int dx, int dy) {
        set(left + dx, top + dy, right - dx, bottom - dy);
    }

    public void inset(int fromLeft, int fromTop, int fromRight, int fromBottom) {
        set(left + fromLeft, top + fromTop, right - fromRight, bottom - fromBottom);
    }

    public void sort() {
        set(Math.min(left, right), Math.min(top, bottom), Math.max(left, right), Math.max(top, bottom));
    }

    public boolean contains(int x, int y) {
        return x >= left && x < right && y >= top && y < bottom;
    }

    public boolean contains(int left, int top, int right, int bottom) {
        return !isEmpty() && this.left <= left && this.top <= top && this.right >= right && this.bottom >= bottom;
    }

    public boolean contains(Rect other) {
        return contains(other.left, other.top, other.right, other.bottom);
    }

    public boolean intersects(int left, int top, int right, int bottom) {
        return this.left < right && left < this.right && this.top < bottom && top < this.bottom;
    }

    public static boolean intersects(Rect one, Rect other) {
        return one.intersects(other.left, other.top, other.right, other.bottom);
    }

    public boolean intersect(int left, int top, int right, int bottom) {
        return intersect(new Rect(left, top, right, bottom));
    }

    public boolean intersect(Rect other) {
        return setIntersect(this, other);
    }

    public boolean setIntersect(Rect a, Rect b) {
        if (!intersects(a, b)) {
            return false;
        }
        set(Math.max(a.left, b.left), Math.max(a.top, b.top), Math.min(a.right, b.right), Math.min(a.bottom, b.bottom));
        return true;
    }

    public void union(int x, int y) {
        set(Math.min(left, x), Math.min(top, y), Math.max(right, x), Math.max(bottom, y));
    }

    public void union(int left, int top, int right, int bottom) {
        union(new Rect(left, top, right, bottom));
    }

    public void union(Rect other) {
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
        return other instanceof Rect rect
                && left == rect.left && top == rect.top && right == rect.right && bottom == rect.bottom;
    }

    @Override
    public int hashCode() {
        int start = 31 * left + top;
        return 31 * (31 * start + right) + bottom;
    }

    @Override
    public String toString() {
        return "Rect(" + left + ", " + top + " - " + right + ", " + bottom + ')';
    }

    public String toShortString() {
        return "[" + left + ',' + top + "][" + right + ',' + bottom + ']';
    }

    public String flattenToString() {
        return left + " " + top + ' ' + right + ' ' + bottom;
    }

    /** Null unless the text is what {@link #flattenToString} writes. */
    public static Rect unflattenFromString(String text) {
        if (text == null || !text.matches("-?\\d+( -?\\d+){3}")) {
            return null;
        }
        String[] edges = text.split(" ");
        return new Rect(Integer.parseInt(edges[0]), Integer.parseInt(edges[1]), Integer.parseInt(edges[2]), Integer.parseInt(edges[3]));
    }

    @Override
    public int describeContents() {
        return 0;
    }

    @Override
    public void writeToParcel(Parcel out, int flags) {
        out.writeInt(left);
        out.writeInt(top);
        out.writeInt(right);
        out.writeInt(bottom);
    }

    public void readFromParcel(Parcel in) {
        set(CREATOR.createFromParcel(in));
    }
}
