package android.graphics;

import java.util.Arrays;
import java.util.Locale;
import jdk.internal.android.NotSuppliedError;

/** Colours in sRGB, as ints of alpha, red, green and blue. Other colour spaces are not supplied. */
public class Color {
    private final float red;
    private final float green;
    private final float blue;
    private final float alpha;

    public Color() {
        this(0, 0, 0, 1);
    }

    private Color(float red, float green, float blue, float alpha) {
        this.red = red;
        this.green = green;
        this.blue = blue;
        this.alpha = alpha;
    }

    public static Color valueOf(int color) {
        return new Color(red(color) / 255f, green(color) / 255f, blue(color) / 255f, alpha(color) / 255f);
    }

    public static Color valueOf(float red, float green, float blue) {
        return new Color(red, green, blue, 1);
    }

    public static Color valueOf(float red, float green, float blue, float alpha) {
        return new Color(saturate(red), saturate(green), saturate(blue), saturate(alpha));
    }

    public float red() {
        return red;
    }

    public float green() {
        return green;
    }

    public float blue() {
        return blue;
    }

    public float alpha() {
        return alpha;
    }

    public int toArgb() {
        return argb(alpha, red, green, blue);
    }

    public static int alpha(int color) {
        return color >>> 24;
    }

    public static int red(int color) {
        return color >> 16 & 0xff;
    }

    public static int green(int color) {
        return color >> 8 & 0xff;
    }

    public static int blue(int color) {
        return color & 0xff;
    }

    public static int rgb(int red, int green, int blue) {
        return argb(0xff, red, green, blue);
    }

    public static int rgb(float red, float green, float blue) {
        return argb(1f, red, green, blue);
    }

    public static int argb(int alpha, int red, int green, int blue) {
        return alpha << 24 | red << 16 | green << 8 | blue;
    }

    public static int argb(float alpha, float red, float green, float blue) {
        return argb(toByte(alpha), toByte(red), toByte(green), toByte(blue));
    }

    private static int toByte(float component) {
        return (int) (component * 255 + 0.5f);
    }

    private static float saturate(float component) {
        return Math.max(0, Math.min(component, 1));
    }

    public static long pack(int color) {
        return (long) color << 32;
    }

    public static int toArgb(long packed) {
        if ((packed & 0x3f) != 0) {
            throw new NotSuppliedError("colour spaces other than sRGB are not supplied");
        }
        return (int) (packed >> 32);
    }

    public static long pack(float red, float green, float blue) {
        return pack(rgb(red, green, blue));
    }

    public static long pack(float red, float green, float blue, float alpha) {
        return pack(argb(alpha, red, green, blue));
    }

    public static Color valueOf(long packed) {
        return valueOf(toArgb(packed));
    }

    public static float red(long packed) {
        return valueOf(packed).red;
    }

    public static float green(long packed) {
        return valueOf(packed).green;
    }

    public static float blue(long packed) {
        return valueOf(packed).blue;
    }

    public static float alpha(long packed) {
        return valueOf(packed).alpha;
    }

    public long pack() {
        return pack(toArgb());
    }

    public float luminance() {
        return saturate(luminanceOf(red, green, blue));
    }

    public static float luminance(int color) {
        return luminanceOf(red(color) / 255.0, green(color) / 255.0, blue(color) / 255.0);
    }

    private static float luminanceOf(double red, double green, double blue) {
        return (float) (0.2126 * linear(red) + 0.7152 * linear(green) + 0.0722 * linear(blue));
    }

    private static double linear(double encoded) {
        return encoded < 0.04045 ? encoded / 12.92 : Math.pow((encoded + 0.055) / 1.055, 2.4);
    }

    /** Reads {@code #RRGGBB}, {@code #AARRGGBB} or a name. */
    public static int parseColor(String text) {
        if (text.charAt(0) != '#') {
            return named(text);
        }
        int bits = (int) Long.parseLong(text.substring(1), 16);
        return switch (text.length()) {
            case 7 -> bits | BLACK;
            case 9 -> bits;
            default -> throw new IllegalArgumentException("Unknown color");
        };
    }

    private static int named(String name) {
        return switch (name.toLowerCase(Locale.ROOT)) {
            case "black" -> BLACK;
            case "darkgray", "darkgrey" -> DKGRAY;
            case "gray", "grey" -> GRAY;
            case "lightgray", "lightgrey" -> LTGRAY;
            case "white" -> WHITE;
            case "red" -> RED;
            case "green", "lime" -> GREEN;
            case "blue" -> BLUE;
            case "yellow" -> YELLOW;
            case "cyan", "aqua" -> CYAN;
            case "magenta", "fuchsia" -> MAGENTA;
            case "maroon" -> 0xff800000;
            case "navy" -> 0xff000080;
            case "olive" -> 0xff808000;
            case "purple" -> 0xff800080;
            case "silver" -> 0xffc0c0c0;
            case "teal" -> 0xff008080;
            default -> throw new IllegalArgumentException("Unknown color");
        };
    }

    public static void colorToHSV(int color, float[] hsv) {
        RGBToHSV(red(color), green(color), blue(color), hsv);
    }

    public static void RGBToHSV(int red, int green, int blue, float[] hsv) {
        requireThree(hsv);
        int brightest = Math.max(red, Math.max(green, blue));
        float spread = brightest - Math.min(red, Math.min(green, blue));
        float sixths;
        if (spread == 0) {
            sixths = 0;
        } else if (red == brightest) {
            sixths = (green - blue) / spread;
        } else if (green == brightest) {
            sixths = 2 + (blue - red) / spread;
        } else {
            sixths = 4 + (red - green) / spread;
        }
        hsv[0] = sixths < 0 ? sixths * 60 + 360 : sixths * 60;
        hsv[1] = spread == 0 ? 0 : spread / brightest;
        hsv[2] = brightest / 255f;
    }

    public static int HSVToColor(float[] hsv) {
        return HSVToColor(0xff, hsv);
    }

    /** A hue outside 0 to 360 is red. */
    public static int HSVToColor(int alpha, float[] hsv) {
        requireThree(hsv);
        float sixths = hsv[0] < 0 || hsv[0] >= 360 ? 0 : hsv[0] / 60;
        float saturation = saturate(hsv[1]);
        float value = saturate(hsv[2]);
        int sector = (int) sixths;
        float within = sixths - sector;
        int full = toByte(value);
        int least = toByte((1 - saturation) * value);
        int falling = toByte((1 - saturation * within) * value);
        int rising = toByte((1 - saturation * (1 - within)) * value);
        return switch (sector) {
            case 0 -> argb(alpha, full, rising, least);
            case 1 -> argb(alpha, falling, full, least);
            case 2 -> argb(alpha, least, full, rising);
            case 3 -> argb(alpha, least, falling, full);
            case 4 -> argb(alpha, rising, least, full);
            default -> argb(alpha, full, least, falling);
        };
    }

    private static void requireThree(float[] hsv) {
        if (hsv.length < 3) {
            throw new RuntimeException("3 components required for hsv");
        }
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Color color && Arrays.equals(getComponents(), color.getComponents());
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(getComponents());
    }

    public float[] getComponents() {
        return new float[] {red, green, blue, alpha};
    }
}
