import android.graphics.*;
import android.graphics.drawable.Drawable;
import android.media.AudioTrack;
import android.os.*;
import android.os.Process;
import android.system.*;
import android.telephony.cdma.CdmaCellLocation;
import android.text.*;
import android.util.TypedValue;
import android.view.*;
import android.widget.ExpandableListView;

/** The calls from which protected code computes its keys, and their results for other arguments. */
public class Constants extends Checks {
    static int run() throws Exception {
        check("100 4 400 1536000 3000 0.015", ViewConfiguration.getTapTimeout(), ViewConfiguration.getScrollBarSize(),
                ViewConfiguration.getLongPressTimeout(), ViewConfiguration.getMaximumDrawingCacheSize(),
                ViewConfiguration.getZoomControlsTimeout(), ViewConfiguration.getScrollFriction());
        check("-1 0 -1 0 0 0 0", TextUtils.indexOf("", '0'), TextUtils.indexOf("", "", 0, 0), TextUtils.lastIndexOf("", '0', 0, 0),
                TextUtils.getOffsetBefore("", 0), TextUtils.getOffsetAfter("", 0), TextUtils.getCapsMode("", 0, 0), TextUtils.getTrimmedLength(""));
        check("16384 0 8192", TextUtils.getCapsMode("Yes. ", 5, 0x4000), TextUtils.getCapsMode("e.g. ", 5, 0x4000), TextUtils.getCapsMode("a ", 2, 0x2000));
        check("b^a 1-2 [cba]", TextUtils.expandTemplate("^2^^^1", "a", "b"),
                TextUtils.replace("one-two", new String[] {"one", "two"}, new String[] {"1", "2"}), TextUtils.getReverse("[abc]", 0, 5));
        int atMost = View.MeasureSpec.makeMeasureSpec(10, View.MeasureSpec.AT_MOST);
        check("10 16777226 10 0 3", View.resolveSize(20, atMost), View.resolveSizeAndState(20, atMost, 0), View.getDefaultSize(5, atMost),
                View.MeasureSpec.getMode(0), View.combineMeasuredStates(1, 2));
        check("316 0 233 0 29 KEYCODE_A 487679 65", KeyEvent.getMaxKeyCode(), KeyEvent.getDeadChar(0, 0), KeyEvent.getDeadChar(0xb4, 'e'),
                KeyEvent.keyCodeFromString(""), KeyEvent.keyCodeFromString("A"), KeyEvent.keyCodeToString(29),
                KeyEvent.getModifierMetaStateMask(), KeyEvent.normalizeMetaState(64));
        long child = ExpandableListView.getPackedPositionForChild(3, 4);
        check("3 4 1 -1 0 0", ExpandableListView.getPackedPositionGroup(child), ExpandableListView.getPackedPositionChild(child),
                ExpandableListView.getPackedPositionType(child), ExpandableListView.getPackedPositionChild(0),
                ExpandableListView.getPackedPositionType(0), ExpandableListView.getPackedPositionForGroup(0));
        check("0.0 1.0 -1 12 0 -3", AudioTrack.getMinVolume(), AudioTrack.getMaxVolume(), ImageFormat.getBitsPerPixel(0),
                ImageFormat.getBitsPerPixel(ImageFormat.NV21), Drawable.resolveOpacity(0, 0), Drawable.resolveOpacity(-1, -3));
        check("0.0 2.0 0.0 5.0 5 0.5", TypedValue.complexToFloat(0), TypedValue.complexToFloat(0x201), TypedValue.complexToFraction(0, 0, 0),
                PointF.length(3, 4), Gravity.getAbsoluteGravity(Gravity.START, 1), CdmaCellLocation.convertQuartSecToDecDegrees(7200));
        check("-1 1 0 ) -1", MotionEvent.axisFromString(""), MotionEvent.axisFromString("AXIS_Y"), AndroidCharacter.getMirror('0'),
                AndroidCharacter.getMirror('('), Process.getGidForName(""));
        check("0 0 0 true", Process.myPid() >> 22, Process.myTid() >> 22, Process.getThreadPriority(0) + 20 >> 6, Process.myPid() == Process.myTid());
        check("true true true", SystemClock.uptimeMillis() > 0, SystemClock.elapsedRealtime() >= SystemClock.uptimeMillis(), Process.getElapsedCpuTime() > 0);
        float[] hsv = new float[3];
        Color.colorToHSV(0xff00ff00, hsv);
        check("-16777216 18 -8355712 [120.0, 1.0, 1.0] -16711936", Color.rgb(0, 0, 0), Color.red(Color.parseColor("#123456")),
                Color.parseColor("#ff808080"), hsv, Color.HSVToColor(hsv));
        fails("IllegalArgumentException: Unknown color", () -> Color.parseColor("#123"));
        check("8 34", View.class.getField("GONE").get(null), Build.VERSION_CODES.class.getField("UPSIDE_DOWN_CAKE").get(null));
        check("2 open failed: ENOENT (No such file or directory)", new ErrnoException("open", 2).errno, new ErrnoException("open", 2).getMessage());
        check("f failed: errno 999 (Unknown error 999)", new ErrnoException("f", 999).getMessage());
        return count;
    }

    static String device() {
        return Build.MODEL + " " + SystemProperties.get("ro.kernel.qemu", "unset") + " " + Process.myUid();
    }
}
