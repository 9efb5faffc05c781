package android.content;

import android.net.Uri;
import android.os.Bundle;
import java.net.URISyntaxException;
import jdk.internal.android.NotSuppliedError;

/** An intent as text: its data, and then {@code #Intent;NAME=VALUE;...;end}. */
final class IntentUri {
    private static final String SCHEME = "intent:";
    private static final String APP_SCHEME = "android-app:";
    private static final String START = "#Intent;";
    private static final String END = "end";
    /** A link from the web must not be able to set these. */
    private static final int GRANTS = Intent.FLAG_GRANT_READ_URI_PERMISSION | Intent.FLAG_GRANT_WRITE_URI_PERMISSION
            | Intent.FLAG_GRANT_PERSISTABLE_URI_PERMISSION | Intent.FLAG_GRANT_PREFIX_URI_PERMISSION;

    /** The types of extra that can be written, and the letter that marks each. */
    private static final Class<?>[] TYPES = {
        String.class, Boolean.class, Byte.class, Character.class, Double.class, Float.class, Integer.class, Long.class, Short.class
    };
    private static final String LETTERS = "SBbcdfils";

    private IntentUri() {}

    static String write(Intent intent, int options) {
        if ((options & Intent.URI_ANDROID_APP_SCHEME) != 0) {
            throw new NotSuppliedError("writing an Intent as an android-app: URI is not supplied");
        }
        String data = intent.getData() == null ? "" : intent.getDataString();
        StringBuilder fields = new StringBuilder();
        if ((options & Intent.URI_INTENT_SCHEME) != 0) {
            String scheme = intent.getScheme();
            if (scheme != null && scheme.matches("[A-Za-z0-9.+-]+")) {
                add(fields, "scheme", Uri.encode(scheme));
                data = SCHEME + data.substring(scheme.length() + 1);
            } else if (intent.getData() == null) {
                data = SCHEME;
            }
        }
        addFields(fields, intent);
        if (intent.getExtras() != null) {
            addExtras(fields, intent.getExtras());
        }
        return fields.length() == 0 ? data : data + START + fields + END;
    }

    private static void addFields(StringBuilder fields, Intent intent) {
        add(fields, "action", Intent.ACTION_VIEW.equals(intent.getAction()) ? null : Uri.encode(intent.getAction()));
        if (intent.getCategories() != null) {
            for (String category : intent.getCategories()) {
                add(fields, "category", Uri.encode(category));
            }
        }
        add(fields, "type", Uri.encode(intent.getType(), "/"));
        add(fields, "identifier", Uri.encode(intent.getIdentifier(), "/"));
        add(fields, "launchFlags", intent.getFlags() == 0 ? null : "0x" + Integer.toHexString(intent.getFlags()));
        add(fields, "package", Uri.encode(intent.getPackage()));
        if (intent.getComponent() != null) {
            add(fields, "component", Uri.encode(intent.getComponent().flattenToShortString(), "/"));
        }
    }

    private static void addExtras(StringBuilder fields, Bundle extras) {
        for (String name : extras.keySet()) {
            Object value = extras.get(name);
            for (int type = 0; type < TYPES.length; type++) {
                if (TYPES[type].isInstance(value)) {
                    add(fields, LETTERS.charAt(type) + "." + Uri.encode(name), Uri.encode(value.toString()));
                }
            }
        }
    }

    private static void add(StringBuilder fields, String name, String value) {
        if (value != null) {
            fields.append(name).append('=').append(value).append(';');
        }
    }

    static Intent read(String text, int options) throws URISyntaxException {
        if (text.startsWith(APP_SCHEME)) {
            throw new NotSuppliedError("reading an Intent from an android-app: URI is not supplied");
        }
        boolean needsScheme = (options & (Intent.URI_INTENT_SCHEME | Intent.URI_ANDROID_APP_SCHEME)) != 0;
        int fragment = text.lastIndexOf('#');
        if (fragment < 0 || needsScheme && !text.startsWith(SCHEME)) {
            return new Intent(Intent.ACTION_VIEW, Uri.parse(text));
        }
        if (!text.startsWith(START, fragment)) {
            return readOldForm(text, fragment);
        }
        Intent intent = new Intent(Intent.ACTION_VIEW);
        String scheme = null;
        for (int at = fragment + START.length(); !text.startsWith(END, at);) {
            int end = text.indexOf(';', at);
            if (end < 0) {
                throw new URISyntaxException(text, "illegal Intent URI format", at);
            }
            String[] field = text.substring(at, end).split("=", 2);
            String value = field.length == 2 ? Uri.decode(field[1]) : null;
            if (field[0].equals("scheme")) {
                scheme = value;
            } else if (field[0].equals("SEL") || field[0].equals("sourceBounds")) {
                throw new NotSuppliedError("the field " + field[0] + " of an Intent's URI is not supplied");
            } else if (value == null || !setField(intent, field[0], value) && !setExtra(intent, field[0], value)) {
                throw new URISyntaxException(text, "unknown EXTRA type", at);
            }
            at = end + 1;
        }
        if ((options & Intent.URI_ALLOW_UNSAFE) == 0) {
            intent.removeFlags(GRANTS);
        }
        String data = text.substring(0, fragment);
        if (data.startsWith(SCHEME)) {
            data = (scheme == null ? "" : scheme + ':') + data.substring(SCHEME.length());
        }
        return data.isEmpty() ? intent : intent.setDataAndType(Uri.parse(data), intent.getType());
    }

    /** Any other fragment is a part of the data, unless it has the fields of Android 1.0, such as {@code action(...)}. */
    private static Intent readOldForm(String text, int fragment) {
        if (text.substring(fragment + 1).matches("(?s)(action|categories|type|launchFlags|component|extras)\\(.*")) {
            throw new NotSuppliedError("reading an Intent from a URI of the old form is not supplied");
        }
        return new Intent(Intent.ACTION_VIEW, Uri.parse(text));
    }

    /** False if there is no such field. */
    private static boolean setField(Intent intent, String name, String value) {
        switch (name) {
            case "action" -> intent.setAction(value);
            case "category" -> intent.addCategory(value);
            case "type" -> intent.setType(value);
            case "identifier" -> intent.setIdentifier(value);
            case "launchFlags" -> intent.setFlags(Integer.decode(value));
            case "package" -> intent.setPackage(value);
            case "component" -> intent.setComponent(ComponentName.unflattenFromString(value));
            default -> {
                return false;
            }
        }
        return true;
    }

    /** False if the name does not start with the letter of a type, or a character is missing. */
    private static boolean setExtra(Intent intent, String markedName, String value) {
        if (!markedName.startsWith(".", 1) || markedName.startsWith("c") && value.isEmpty()) {
            return false;
        }
        String name = Uri.decode(markedName.substring(2));
        switch (markedName.charAt(0)) {
            case 'S' -> intent.putExtra(name, value);
            case 'B' -> intent.putExtra(name, Boolean.parseBoolean(value));
            case 'b' -> intent.putExtra(name, Byte.parseByte(value));
            case 'c' -> intent.putExtra(name, value.charAt(0));
            case 'd' -> intent.putExtra(name, Double.parseDouble(value));
            case 'f' -> intent.putExtra(name, Float.parseFloat(value));
            case 'i' -> intent.putExtra(name, Integer.parseInt(value));
            case 'l' -> intent.putExtra(name, Long.parseLong(value));
            case 's' -> intent.putExtra(name, Short.parseShort(value));
            default -> {
                return false;
            }
        }
        return true;
    }
}
