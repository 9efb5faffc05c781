package android.util;

public final class Size {
    private final int width;
    private final int height;

    public Size(int width, int height) {
        this.width = width;
        this.height = height;
    }

    /** Reads {@code 3x4} or {@code 3*4}. */
    public static Size parseSize(String text) {
        String[] parts = text.split("[x*]", 2);
        try {
            return new Size(Integer.parseInt(parts[0]), Integer.parseInt(parts.length == 2 ? parts[1] : ""));
        } catch (NumberFormatException e) {
            throw new NumberFormatException("Invalid Size: \"" + text + '"');
        }
    }

    public int getWidth() {
        return width;
    }

    public int getHeight() {
        return height;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Size size && width == size.width && height == size.height;
    }

    @Override
    public int hashCode() {
        return height ^ Integer.rotateLeft(width, 16);
    }

    @Override
    public String toString() {
        return width + "x" + height;
    }
}
