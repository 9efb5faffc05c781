// In the manner of DexGuard: the decoder is void and leaves its result in out[0], and its numbers are arithmetic over
// framework calls that come to the same value on every device. These seven are a sample: protected code uses dozens of
// such statics, from android.view, graphics, text, util, widget, media and os.
//> plain.example.org
//> opaque.example.org
//> /v3/events
//> toy-channel
import android.graphics.Color;
import android.os.Process;
import android.os.SystemClock;
import android.text.TextUtils;
import android.view.KeyEvent;
import android.view.View;
import android.view.ViewConfiguration;

public class Opaque {
    private static void decode(String text, int key, int step, Object[] out) {
        char[] chars = text.toCharArray();
        for (int i = 0; i < chars.length; i++) chars[i] = (char) (32 + (chars[i] - 32 + key + i * step) % 95);
        out[0] = new String(chars);
    }

    static String plain() {
        Object[] out = new Object[1];
        decode("hbU[^{QbISTNEkKL?", 8, 2, out);
        return ((String) out[0]).intern();
    }

    static String host() {
        Object[] out = new Object[1];
        decode("^\\JWXEj?O5>>7-R11#", 17 - Color.red(0), (ViewConfiguration.getTapTimeout() >> 16) + 3, out);
        return ((String) out[0]).intern();
    }

    static String path() {
        Object[] out = new Object[1];
        decode("qTkb4@*./)", (KeyEvent.getMaxKeyCode() >> 16) + (Process.myPid() >> 22) + 29, 4 - TextUtils.indexOf("", '0'), out);
        return ((String) out[0]).intern();
    }

    static String channel() {
        Object[] out = new Object[1];
        decode("A58DsqcibRR", (SystemClock.uptimeMillis() > 0 ? 1 : 0) + 50, View.MeasureSpec.getMode(0) + 7, out);
        return ((String) out[0]).intern();
    }
}
