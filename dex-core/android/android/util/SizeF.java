package android.util;

public final class SizeF {
    private final float width;
    private final float height;

    public SizeF(float width, float height) {
        this.width = finite(width, "width");
        this.height = finite(height, "height");
    }

    /** Reads {@code 1.5x2} or {@code 1.5*2}. */
    public static SizeF parseSizeF(String text) {
        String[] parts = text.split("[x*]", 2);
        try {
            return new SizeF(Float.parseFloat(parts[0]), Float.parseFloat(parts.length == 2 ? parts[1] : ""));
        } catch (IllegalArgumentException e) {
            throw new NumberFormatException("Invalid SizeF: \"" + text + '"');
        }
    }

    private static float finite(float value, String name) {
        if (!Float.isFinite(value)) {
            throw new IllegalArgumentException(name + " must not be " + (Float.isNaN(value) ? "NaN" : "infinite"));
        }
        return value;
    }

    public float getWidth() {
        return width;
    }

    public float getHeight() {
        return height;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof SizeF size && width == size.width && height == size.height;
    }

    @Override
    public int hashCode() {
        return Float.hashCode(width) ^ Float.hashCode(height);
    }

    @Override
    public String toString() {
        return width + "x" + height;
    }
}
