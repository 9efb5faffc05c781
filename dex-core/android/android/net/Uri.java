package android.net;

import android.os.Parcel;
import android.os.Parcelable;
import android.text.TextUtils;
import android.util.Pair;
import java.io.File;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import jdk.internal.android.Creators;
import jdk.internal.android.Names;

/** A URI reference. Nothing is validated: any text has parts, found as Android finds them. */
public abstract class Uri implements Parcelable, Comparable<Uri> {
    public static final Uri EMPTY = new Builder().build();
    public static final Creator<Uri> CREATOR =
            new Creators<>(in -> in.readInt() == 0 ? null : parse(in.readString8()), Uri[]::new);

    private final String text;
    private final UriParts parts;

    private Uri(String text, UriParts parts) {
        this.text = text;
        this.parts = parts;
    }

    public static Uri parse(String text) {
        return new Whole(text, UriParts.parse(Objects.requireNonNull(text, "uriString")));
    }

    public static Uri fromFile(File file) {
        String path = Objects.requireNonNull(file, "file").getAbsolutePath();
        return new Builder().scheme("file").authority("").path(path).build();
    }

    public static Uri fromParts(String scheme, String specificPart, String fragment) {
        Builder builder = new Builder().scheme(Objects.requireNonNull(scheme, "scheme"));
        return builder.opaquePart(Objects.requireNonNull(specificPart, "ssp")).fragment(fragment).build();
    }

    public static Uri withAppendedPath(Uri base, String encodedSegment) {
        return base.buildUpon().appendEncodedPath(encodedSegment).build();
    }

    public static String encode(String text) {
        return encode(text, null);
    }

    public static String encode(String text, String alsoAllowed) {
        return text == null ? null : PercentCodec.encode(text, alsoAllowed == null ? "" : alsoAllowed);
    }

    public static String decode(String text) {
        return text == null ? null : PercentCodec.decode(text);
    }

    public static void writeToParcel(Parcel out, Uri uri) {
        out.writeBoolean(uri != null);
        if (uri != null) {
            out.writeString8(uri.text);
        }
    }

    public boolean isHierarchical() {
        return !isOpaque();
    }

    public boolean isOpaque() {
        return parts.path == null;
    }

    public boolean isRelative() {
        return parts.scheme == null;
    }

    public boolean isAbsolute() {
        return !isRelative();
    }

    public String getScheme() {
        return parts.scheme;
    }

    public String getEncodedSchemeSpecificPart() {
        return parts.specificPart;
    }

    public String getSchemeSpecificPart() {
        return decode(parts.specificPart);
    }

    public String getEncodedAuthority() {
        return parts.authority;
    }

    public String getAuthority() {
        return decode(parts.authority);
    }

    public String getEncodedPath() {
        return parts.path;
    }

    public String getPath() {
        return decode(parts.path);
    }

    public String getEncodedQuery() {
        return parts.query;
    }

    public String getQuery() {
        return decode(parts.query);
    }

    public String getEncodedFragment() {
        return parts.fragment;
    }

    public String getFragment() {
        return decode(parts.fragment);
    }

    public String getEncodedUserInfo() {
        int at = parts.authority == null ? -1 : parts.authority.lastIndexOf('@');
        return at < 0 ? null : parts.authority.substring(0, at);
    }

    public String getUserInfo() {
        return decode(getEncodedUserInfo());
    }

    /** Where the colon before the port is, or else the end of the authority. */
    private int hostEnd() {
        String authority = parts.authority;
        int at = authority.length() - 1;
        while (at >= 0 && authority.charAt(at) >= '0' && authority.charAt(at) <= '9') {
            at--;
        }
        return at >= 0 && authority.charAt(at) == ':' ? at : authority.length();
    }

    public String getHost() {
        String authority = parts.authority;
        return authority == null ? null : decode(authority.substring(authority.lastIndexOf('@') + 1, hostEnd()));
    }

    public int getPort() {
        if (parts.authority == null || hostEnd() == parts.authority.length()) {
            return -1;
        }
        return Names.parse(parts.authority.substring(hostEnd() + 1), -1);
    }

    public List<String> getPathSegments() {
        List<String> segments = new ArrayList<>();
        for (String segment : isOpaque() ? new String[0] : parts.path.split("/")) {
            if (!segment.isEmpty()) {
                segments.add(decode(segment));
            }
        }
        return Collections.unmodifiableList(segments);
    }

    public String getLastPathSegment() {
        List<String> segments = getPathSegments();
        return segments.isEmpty() ? null : segments.get(segments.size() - 1);
    }

    /** The encoded name and value of each parameter. */
    private List<Pair<String, String>> parameters() {
        if (isOpaque()) {
            throw new UnsupportedOperationException("This isn't a hierarchical URI.");
        }
        List<Pair<String, String>> parameters = new ArrayList<>();
        for (String parameter : parts.query == null ? new String[0] : parts.query.split("&", -1)) {
            int sign = parameter.indexOf('=');
            String name = sign < 0 ? parameter : parameter.substring(0, sign);
            parameters.add(Pair.create(name, sign < 0 ? "" : parameter.substring(sign + 1)));
        }
        return parameters;
    }

    private List<String> encodedValues(String encodedName) {
        List<String> values = new ArrayList<>();
        for (Pair<String, String> parameter : parameters()) {
            if (parameter.first.equals(encodedName)) {
                values.add(parameter.second);
            }
        }
        return values;
    }

    public Set<String> getQueryParameterNames() {
        List<Pair<String, String>> parameters = parameters();
        if (parts.query != null && parts.query.endsWith("&")) {
            parameters.remove(parameters.size() - 1);
        }
        Set<String> names = new LinkedHashSet<>();
        for (Pair<String, String> parameter : parameters) {
            names.add(decode(parameter.first));
        }
        return Collections.unmodifiableSet(names);
    }

    /** Only this method takes a plus sign in a value for a space. */
    public String getQueryParameter(String name) {
        List<String> values = encodedValues(encode(Objects.requireNonNull(name, "key")));
        return values.isEmpty() ? null : decode(values.get(0).replace('+', ' '));
    }

    /** Only this method looks for the name as a form would encode it. */
    public List<String> getQueryParameters(String name) {
        String encodedName = URLEncoder.encode(Objects.requireNonNull(name, "key"), StandardCharsets.UTF_8);
        List<String> values = encodedValues(encodedName);
        values.replaceAll(Uri::decode);
        return Collections.unmodifiableList(values);
    }

    public boolean getBooleanQueryParameter(String name, boolean fallback) {
        String value = getQueryParameter(name);
        return value == null ? fallback : !value.equalsIgnoreCase("false") && !value.equals("0");
    }

    public Uri normalizeScheme() {
        String lower = isRelative() ? null : parts.scheme.toLowerCase(Locale.ROOT);
        return Objects.equals(lower, parts.scheme) ? this : buildUpon().scheme(lower).build();
    }

    public Builder buildUpon() {
        Builder builder = new Builder().scheme(parts.scheme).encodedFragment(parts.fragment);
        if (isOpaque()) {
            return builder.encodedOpaquePart(parts.specificPart);
        }
        return builder.encodedAuthority(parts.authority).encodedPath(parts.path).encodedQuery(parts.query);
    }

    @Override
    public String toString() {
        return text;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Uri uri && text.equals(uri.text);
    }

    @Override
    public int hashCode() {
        return text.hashCode();
    }

    @Override
    public int compareTo(Uri other) {
        return text.compareTo(other.text);
    }

    @Override
    public int describeContents() {
        return 0;
    }

    @Override
    public void writeToParcel(Parcel out, int flags) {
        writeToParcel(out, this);
    }

    /** Android's class is abstract, which reflection can see. */
    private static final class Whole extends Uri {
        Whole(String text, UriParts parts) {
            super(text, parts);
        }
    }

    /** Setting the authority, the path or the query makes the URI hierarchical again. */
    public static final class Builder {
        private String scheme;
        private boolean isOpaque;
        private String opaquePart;
        private String authority;
        private String path;
        private String query;
        private String fragment;

        public Builder() {}

        public Builder scheme(String scheme) {
            this.scheme = scheme;
            return this;
        }

        public Builder opaquePart(String part) {
            return encodedOpaquePart(encode(part));
        }

        public Builder encodedOpaquePart(String part) {
            opaquePart = part;
            isOpaque = true;
            return this;
        }

        private Builder hierarchical() {
            isOpaque = false;
            return this;
        }

        public Builder authority(String authority) {
            return encodedAuthority(encode(authority));
        }

        public Builder encodedAuthority(String authority) {
            this.authority = authority;
            return hierarchical();
        }

        public Builder path(String path) {
            return encodedPath(encode(path, "/"));
        }

        public Builder encodedPath(String path) {
            this.path = path;
            return hierarchical();
        }

        public Builder appendPath(String segment) {
            return appendEncodedPath(encode(segment));
        }

        public Builder appendEncodedPath(String segment) {
            String start = path == null ? "" : path;
            return encodedPath(start + (start.endsWith("/") ? "" : "/") + segment);
        }

        public Builder query(String query) {
            return encodedQuery(encode(query));
        }

        public Builder encodedQuery(String query) {
            this.query = query;
            return hierarchical();
        }

        public Builder appendQueryParameter(String name, String value) {
            String start = TextUtils.isEmpty(query) ? "" : query + '&';
            return encodedQuery(start + encode(name) + '=' + encode(value));
        }

        public Builder clearQuery() {
            return encodedQuery(null);
        }

        public Builder fragment(String fragment) {
            return encodedFragment(encode(fragment));
        }

        public Builder encodedFragment(String fragment) {
            this.fragment = fragment;
            return this;
        }

        public Uri build() {
            if (isOpaque && scheme == null) {
                throw new UnsupportedOperationException("An opaque URI must have a scheme.");
            }
            UriParts parts = new UriParts();
            parts.scheme = scheme;
            parts.fragment = fragment;
            if (isOpaque) {
                parts.specificPart = opaquePart;
            } else {
                parts.authority = authority;
                parts.path = wholePath();
                parts.query = query;
                parts.specificPart = (authority == null ? "" : "//" + authority) + parts.path + marked('?', query);
            }
            return new Whole((scheme == null ? "" : scheme + ':') + parts.specificPart + marked('#', fragment), parts);
        }

        private String wholePath() {
            if (TextUtils.isEmpty(path)) {
                return "";
            }
            boolean mustBeAbsolute = scheme != null || authority != null;
            return mustBeAbsolute && !path.startsWith("/") ? '/' + path : path;
        }

        private static String marked(char mark, String part) {
            return TextUtils.isEmpty(part) ? "" : mark + part;
        }

        @Override
        public String toString() {
            return build().toString();
        }
    }
}
