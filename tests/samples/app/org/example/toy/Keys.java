package org.example.toy;

import android.content.*;
import android.content.pm.*;
import android.content.res.*;
import android.os.Bundle;
import java.io.*;
import java.util.*;

/** Everything that a key may be taken from, by way of a context. */
public class Keys {
    static String line(Object... parts) {
        String text = Arrays.deepToString(parts);
        return text.substring(1, text.length() - 1);
    }

    static String firstLine(InputStream in) throws IOException {
        return new BufferedReader(new InputStreamReader(in)).readLine();
    }

    static int id(Context context, String name) {
        return context.getResources().getIdentifier(name, null, context.getPackageName());
    }

    static String name(Context context) {
        return context == null ? "no context" : context.getPackageName();
    }

    static String prefixed(String prefix, Context context) {
        return prefix + context.getPackageName();
    }

    static String hidden() throws Exception {
        Class<?> type = Class.forName("android.app.ActivityThread");
        Object thread = type.getMethod("currentActivityThread").invoke(null);
        java.lang.reflect.Field field = type.getDeclaredField("mInitialApplication");
        field.setAccessible(true);
        Context application = (Context) type.getMethod("currentApplication").invoke(null);
        return line(application.getClass().getName(), application == field.get(thread), application.getPackageName());
    }

    static String manifest(Context context) throws Exception {
        PackageManager manager = context.getPackageManager();
        int flags = PackageManager.GET_META_DATA | PackageManager.GET_PERMISSIONS | PackageManager.GET_ACTIVITIES;
        PackageInfo info = manager.getPackageInfo(context.getPackageName(), flags);
        ApplicationInfo app = info.applicationInfo;
        boolean isDebuggable = (app.flags & ApplicationInfo.FLAG_DEBUGGABLE) != 0;
        return line(info.versionCode, info.versionName, info.requestedPermissions, app.minSdkVersion, app.targetSdkVersion,
                isDebuggable, app.loadLabel(manager), info.activities[0].name, info.activities[0].metaData, info.signatures);
    }

    static String metaData(Context context) throws Exception {
        Bundle data = context.getPackageManager().getApplicationInfo("org.example.toy", PackageManager.GET_META_DATA).metaData;
        return line(data.getString("text"), data.getString("digits").trim(), data.getInt("number"), data.getFloat("ratio"),
                data.getBoolean("flag"), data.getString("referred"), data.getInt("paths") == id(context, "xml/paths"));
    }

    static Object otherPackage(Context context) throws Exception {
        return context.getPackageManager().getPackageInfo("a.b", 0);
    }

    static List<String> subjects(Signature[] signatures) {
        List<String> subjects = new ArrayList<>();
        for (Signature signature : signatures) {
            byte[] certificate = signature.toByteArray();
            int length = 4 + ((certificate[2] & 0xff) << 8 | certificate[3] & 0xff);
            if (length != certificate.length) throw new AssertionError("not one whole certificate");
            subjects.add(new String(certificate).contains("New") ? "New" : "Old");
        }
        return subjects;
    }

    static String signers(Context context) throws Exception {
        int flags = PackageManager.GET_SIGNATURES | PackageManager.GET_SIGNING_CERTIFICATES;
        PackageInfo info = context.getPackageManager().getPackageInfo(context.getPackageName(), flags);
        return line(subjects(info.signatures), subjects(info.signingInfo.getApkContentsSigners()),
                subjects(info.signingInfo.getSigningCertificateHistory()));
    }

    static String assets(Context context) throws Exception {
        AssetManager assets = context.getAssets();
        return line(firstLine(assets.open("key.txt")), assets.list(""), assets.list("keys"));
    }

    static Object absentAsset(Context context) throws Exception {
        return context.getAssets().open("absent");
    }

    static String greeting(Context context) {
        return line(context.getString(id(context, "string/greeting"), "you"), context.getString(id(context, "string/era")));
    }

    static String german(Context context) {
        Configuration configuration = new Configuration();
        configuration.setLocale(Locale.GERMANY);
        return greeting(context.createConfigurationContext(configuration));
    }

    static String resources(Context context) throws Exception {
        Resources resources = context.getResources();
        return line(context.getString(id(context, "string/alias")), resources.getInteger(id(context, "integer/rounds")),
                resources.getBoolean(id(context, "bool/enabled")), Integer.toHexString(context.getColor(id(context, "color/accent"))),
                resources.getDimension(id(context, "dimen/gap")), resources.getStringArray(id(context, "array/hosts")),
                resources.getIntArray(id(context, "array/primes")), resources.getQuantityString(id(context, "plurals/files"), 1, 1),
                firstLine(resources.openRawResource(id(context, "raw/blob"))), resources.getResourceName(id(context, "raw/blob")),
                id(context, "string/absent"), context.getString(id(context, "string/ping")).startsWith("@"));
    }

    static String absentResource(Context context) {
        return context.getString(0x7f7f0000);
    }

    static String xml(Context context) throws Exception {
        XmlResourceParser parser = context.getResources().getXml(id(context, "xml/paths"));
        StringBuilder seen = new StringBuilder();
        for (int event = parser.next(); event != XmlResourceParser.END_DOCUMENT; event = parser.next()) {
            if (event == XmlResourceParser.START_TAG) seen.append("(" + parser.getName() + " " + parser.getAttributeValue(null, "path"));
            if (event == XmlResourceParser.TEXT) seen.append(" " + parser.getText());
            if (event == XmlResourceParser.END_TAG) seen.append(parser.getDepth() + ")");
        }
        return seen.toString();
    }

    static String preferences(Context context) {
        SharedPreferences settings = context.getSharedPreferences("settings", Context.MODE_PRIVATE);
        String before = settings.getString("key", "first run");
        List<String> heard = new ArrayList<>();
        SharedPreferences.OnSharedPreferenceChangeListener listener = (changed, key) -> heard.add(key);
        settings.registerOnSharedPreferenceChangeListener(listener);
        settings.edit().putString("key", "second").apply();
        settings.edit().putInt("count", 2).clear().commit();
        settings.unregisterOnSharedPreferenceChangeListener(listener);
        return line(before, context.getApplicationContext().getSharedPreferences("settings", 0).getAll(), heard);
    }

    static String ownApk(Context context) throws Exception {
        try (java.util.zip.ZipFile apk = new java.util.zip.ZipFile(context.getPackageCodePath())) {
            return line(firstLine(apk.getInputStream(apk.getEntry("assets/key.txt"))), mayWrite(apk.getName()));
        }
    }

    static boolean mayWrite(String path) throws IOException {
        try (OutputStream out = new FileOutputStream(path, true)) {
            return true;
        } catch (SecurityException e) {
            return false;
        }
    }

    static String files(Context context) throws Exception {
        try (OutputStream out = context.openFileOutput("note", Context.MODE_PRIVATE)) {
            out.write("kept".getBytes());
        }
        return line(firstLine(context.openFileInput("note")), context.fileList(), context.getCacheDir().isDirectory());
    }
}
