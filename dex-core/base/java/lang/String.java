package java.lang;

import java.io.Serializable;
import java.io.UnsupportedEncodingException;
import java.lang.constant.Constable;
import java.lang.constant.ConstantDesc;
import java.lang.invoke.MethodHandles;
import java.nio.charset.Charset;
import java.util.Comparator;
import java.util.Formatter;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import jdk.internal.vm.Bulk;

/** Immutable UTF-16 text. The VM makes instances without running a constructor. */
public final class String implements Serializable, Comparable<String>, CharSequence, Constable, ConstantDesc {
    private static final long serialVersionUID = -6849794470754667710L;

    private static final int LONG_TEXT = 256;

    public static final Comparator<String> CASE_INSENSITIVE_ORDER = new CaseInsensitiveComparator();

    /** Exactly the characters; never changed, and never handed to a program. */
    final transient char[] value;

    /** The hash code, or 0 until it is known. */
    transient int hash;

    /** Takes the array itself, which nothing may change afterwards. */
    String(char[] owned, boolean unused) {
        value = owned;
    }

    public String() {
        value = "".value;
    }

    public String(String original) {
        value = original.value;
        hash = original.hash;
    }

    public String(char[] chars) {
        value = Chars.copy(chars, 0, chars.length);
    }

    public String(char[] chars, int offset, int count) {
        Checks.slice(offset, count, chars.length);
        value = Chars.copy(chars, offset, count);
    }

    public String(int[] codePoints, int offset, int count) {
        value = StringCodec.fromCodePoints(codePoints, offset, count);
    }

    public String(byte[] bytes, int highByte, int offset, int count) {
        Checks.slice(offset, count, bytes.length);
        value = StringCodec.widen(bytes, offset, count, highByte << 8);
    }

    public String(byte[] bytes, int highByte) {
        this(bytes, highByte, 0, bytes.length);
    }

    public String(byte[] bytes, int offset, int count, String charsetName) throws UnsupportedEncodingException {
        value = StringCodec.decode(bytes, offset, count, charsetName);
    }

    public String(byte[] bytes, int offset, int count, Charset charset) {
        value = StringCodec.decode(bytes, offset, count, charset);
    }

    public String(byte[] bytes, String charsetName) throws UnsupportedEncodingException {
        this(bytes, 0, bytes.length, charsetName);
    }

    public String(byte[] bytes, Charset charset) {
        this(bytes, 0, bytes.length, charset);
    }

    public String(byte[] bytes, int offset, int count) {
        Checks.slice(offset, count, bytes.length);
        value = StringCodec.decodeUtf8(bytes, offset, count);
    }

    public String(byte[] bytes) {
        this(bytes, 0, bytes.length);
    }

    public String(StringBuffer buffer) {
        value = buffer.toString().value;
    }

    public String(StringBuilder builder) {
        value = Chars.copy(builder.value, 0, builder.count);
    }

    @Override
    public int length() {
        return value.length;
    }

    @Override
    public boolean isEmpty() {
        return value.length == 0;
    }

    @Override
    public char charAt(int index) {
        char[] chars = value;
        if (index < 0 || index >= chars.length) {
            throw new StringIndexOutOfBoundsException(Checks.badIndex(chars.length, index));
        }
        return chars[index];
    }

    public int codePointAt(int index) {
        char c = charAt(index);
        return Character.isHighSurrogate(c) ? Character.codePointAt(value, index) : c;
    }

    public int codePointBefore(int index) {
        char c = charAt(index - 1);
        return Character.isLowSurrogate(c) ? Character.codePointBefore(value, index) : c;
    }

    public int codePointCount(int begin, int end) {
        return Character.codePointCount(this, begin, end);
    }

    public int offsetByCodePoints(int index, int codePoints) {
        return Character.offsetByCodePoints(this, index, codePoints);
    }

    public void getChars(int begin, int end, char[] target, int at) {
        Checks.range(begin, end, value.length);
        // As on Android, a target that is too small is an ArrayIndexOutOfBoundsException.
        System.arraycopy(value, begin, target, at, end - begin);
    }

    public void getBytes(int begin, int end, byte[] target, int at) {
        char[] chars = value;
        Checks.range(begin, end, chars.length);
        Checks.slice(at, end - begin, target.length);
        for (int i = 0; i < end - begin; i++) {
            target[at + i] = (byte) chars[begin + i];
        }
    }

    public byte[] getBytes(String charsetName) throws UnsupportedEncodingException {
        return StringCodec.encode(value, charsetName);
    }

    public byte[] getBytes(Charset charset) {
        return StringCodec.encode(value, charset);
    }

    public byte[] getBytes() {
        return StringCodec.encodeUtf8(value);
    }

    public char[] toCharArray() {
        return Chars.copy(value, 0, value.length);
    }

    @Override
    public boolean equals(Object other) {
        if (this == other) {
            return true;
        }
        if (!(other instanceof String)) {
            return false;
        }
        char[] mine = value;
        char[] theirs = ((String) other).value;
        return mine.length == theirs.length && Bulk.commonPrefix(mine, 0, theirs, 0, mine.length) == mine.length;
    }

    @Override
    public int hashCode() {
        int known = hash;
        return known != 0 ? known : computeHash();
    }

    private int computeHash() {
        char[] chars = value;
        int h = 0;
        int i = 0;
        // Four at a time, so that only one multiplication in four waits for the one before. The optimiser sends a
        // long text to a routine with vectors instead, but only from the plain loop.
        int unrolled = chars.length < LONG_TEXT ? chars.length - 3 : 0;
        for (; i < unrolled; i += 4) {
            h = h * (31 * 31 * 31 * 31)
                    + (chars[i] * (31 * 31 * 31) + chars[i + 1] * (31 * 31) + chars[i + 2] * 31 + chars[i + 3]);
        }
        for (; i < chars.length; i++) {
            h = h * 31 + chars[i];
        }
        hash = h;
        return h;
    }

    public boolean contentEquals(StringBuffer buffer) {
        return equals(buffer.toString());
    }

    public boolean contentEquals(CharSequence text) {
        return text.length() == value.length && CharSequence.compare(this, text) == 0;
    }

    public boolean equalsIgnoreCase(String other) {
        return other != null && other.value.length == value.length && compareToIgnoreCase(other) == 0;
    }

    @Override
    public int compareTo(String other) {
        return Chars.compare(value, value.length, other.value, other.value.length);
    }

    public int compareToIgnoreCase(String other) {
        return StringCase.compareFolded(value, 0, value.length, other.value, 0, other.value.length);
    }

    public boolean regionMatches(int offset, String other, int otherOffset, int count) {
        return regionMatches(false, offset, other, otherOffset, count);
    }

    public boolean regionMatches(boolean ignoreCase, int offset, String other, int otherOffset, int count) {
        char[] theirs = other.value;
        if (offset < 0 || otherOffset < 0
                || (long) offset + count > value.length || (long) otherOffset + count > theirs.length) {
            return false;
        }
        if (count <= 0) {
            return true;
        }
        return ignoreCase
                ? StringCase.compareFolded(value, offset, offset + count, theirs, otherOffset, otherOffset + count) == 0
                : Bulk.commonPrefix(value, offset, theirs, otherOffset, count) == count;
    }

    public boolean startsWith(String prefix, int offset) {
        int count = prefix.value.length;
        return offset >= 0 && offset <= value.length - count
                && Bulk.commonPrefix(value, offset, prefix.value, 0, count) == count;
    }

    public boolean startsWith(String prefix) {
        return startsWith(prefix, 0);
    }

    public boolean endsWith(String suffix) {
        return startsWith(suffix, value.length - suffix.value.length);
    }

    public int indexOf(int codePoint) {
        return find(codePoint, 0, value.length);
    }

    public int indexOf(int codePoint, int from) {
        return find(codePoint, Math.max(from, 0), value.length);
    }

    public int indexOf(int codePoint, int begin, int end) {
        Checks.range(begin, end, value.length);
        return find(codePoint, begin, end);
    }

    private int find(int codePoint, int from, int to) {
        if (Character.isBmpCodePoint(codePoint)) {
            return Bulk.indexOf(value, from, to, (char) codePoint);
        }
        boolean valid = Character.isValidCodePoint(codePoint);
        return valid ? Bulk.indexOf(value, from, to, Character.toChars(codePoint)) : -1;
    }

    public int lastIndexOf(int codePoint) {
        return lastIndexOf(codePoint, value.length - 1);
    }

    public int lastIndexOf(int codePoint, int from) {
        char[] chars = value;
        if (Character.isSupplementaryCodePoint(codePoint)) {
            return Chars.lastIndexOf(chars, chars.length, Character.toChars(codePoint), from);
        }
        if (from < 0 || !Character.isBmpCodePoint(codePoint)) {
            return -1;
        }
        return Bulk.lastIndexOf(chars, Math.min(from, chars.length - 1) + 1, (char) codePoint);
    }

    public int indexOf(String part) {
        return Bulk.indexOf(value, 0, value.length, part.value);
    }

    public int indexOf(String part, int from) {
        return Bulk.indexOf(value, Math.min(Math.max(from, 0), value.length), value.length, part.value);
    }

    public int indexOf(String part, int begin, int end) {
        Checks.range(begin, end, value.length);
        return Bulk.indexOf(value, begin, end, part.value);
    }

    public int lastIndexOf(String part) {
        return lastIndexOf(part, value.length);
    }

    public int lastIndexOf(String part, int from) {
        return Chars.lastIndexOf(value, value.length, part.value, from);
    }

    public boolean contains(CharSequence part) {
        return indexOf(part.toString()) >= 0;
    }

    public String substring(int begin) {
        return substring(begin, value.length);
    }

    public String substring(int begin, int end) {
        Checks.range(begin, end, value.length);
        int count = end - begin;
        if (count == value.length) {
            return this;
        }
        return count == 0 ? "" : new String(Chars.copy(value, begin, count), true);
    }

    @Override
    public CharSequence subSequence(int begin, int end) {
        return substring(begin, end);
    }

    public String concat(String other) {
        char[] head = value;
        char[] tail = other.value;
        if (tail.length == 0) {
            return this;
        }
        char[] both = new char[Checks.textLength((long) head.length + tail.length)];
        System.arraycopy(head, 0, both, 0, head.length);
        System.arraycopy(tail, 0, both, head.length, tail.length);
        return new String(both, true);
    }

    public String repeat(int times) {
        if (times < 0) {
            throw new IllegalArgumentException("count is negative: " + times);
        }
        if (times == 0 || value.length == 0) {
            return "";
        }
        if (times == 1) {
            return this;
        }
        char[] result = new char[Checks.textLength((long) value.length * times)];
        System.arraycopy(value, 0, result, 0, value.length);
        Chars.repeat(result, 0, value.length, result.length);
        return new String(result, true);
    }

    public String replace(char old, char replacement) {
        char[] chars = value;
        if (old == replacement || Bulk.indexOf(chars, 0, chars.length, old) < 0) {
            return this;
        }
        char[] result = new char[chars.length];
        for (int i = 0; i < chars.length; i++) {
            char c = chars[i];
            result[i] = c == old ? replacement : c;
        }
        return new String(result, true);
    }

    public String replace(CharSequence old, CharSequence replacement) {
        return StringParts.replace(this, old.toString(), replacement.toString());
    }

    public boolean matches(String regex) {
        return Pattern.matches(regex, this);
    }

    public String replaceFirst(String regex, String replacement) {
        return Pattern.compile(regex).matcher(this).replaceFirst(replacement);
    }

    public String replaceAll(String regex, String replacement) {
        return Pattern.compile(regex).matcher(this).replaceAll(replacement);
    }

    public String[] split(String regex) {
        return StringParts.split(this, regex, 0);
    }

    public String[] split(String regex, int limit) {
        return StringParts.split(this, regex, limit);
    }

    public String[] splitWithDelimiters(String regex, int limit) {
        return StringParts.splitWithDelimiters(this, regex, limit);
    }

    public static String join(CharSequence delimiter, CharSequence... parts) {
        String between = delimiter.toString();
        StringBuilder joined = new StringBuilder();
        for (int i = 0; i < parts.length; i++) {
            joined.append(i == 0 ? "" : between).append(valueOf(parts[i]));
        }
        return joined.toString();
    }

    public static String join(CharSequence delimiter, Iterable<? extends CharSequence> parts) {
        String between = delimiter.toString();
        String before = "";
        StringBuilder joined = new StringBuilder();
        for (CharSequence part : parts) {
            joined.append(before).append(valueOf(part));
            before = between;
        }
        return joined.toString();
    }

    public String toLowerCase() {
        return StringCase.lower(this, DefaultLocale.language());
    }

    public String toLowerCase(Locale locale) {
        return StringCase.lower(this, locale.getLanguage());
    }

    public String toUpperCase() {
        return StringCase.upper(this, DefaultLocale.language());
    }

    public String toUpperCase(Locale locale) {
        return StringCase.upper(this, locale.getLanguage());
    }

    public String trim() {
        char[] chars = value;
        int begin = 0;
        int end = chars.length;
        while (begin < end && chars[begin] <= ' ') {
            begin++;
        }
        while (begin < end && chars[end - 1] <= ' ') {
            end--;
        }
        return substring(begin, end);
    }

    public String strip() {
        int begin = leadingWhitespace();
        return begin == value.length ? "" : substring(begin, endOfText());
    }

    public String stripLeading() {
        return substring(leadingWhitespace());
    }

    public String stripTrailing() {
        return substring(0, endOfText());
    }

    public boolean isBlank() {
        return leadingWhitespace() == value.length;
    }

    /** Counts by UTF-16 unit, which is enough: there is no supplementary white space. */
    int leadingWhitespace() {
        int count = 0;
        while (count < value.length && Character.isWhitespace(value[count])) {
            count++;
        }
        return count;
    }

    private int endOfText() {
        int end = value.length;
        while (end > 0 && Character.isWhitespace(value[end - 1])) {
            end--;
        }
        return end;
    }

    public Stream<String> lines() {
        return TextStreams.lines(this);
    }

    public String indent(int columns) {
        return StringLines.indent(this, columns);
    }

    public String stripIndent() {
        return StringLines.stripIndent(this);
    }

    public String translateEscapes() {
        return StringLines.translateEscapes(this);
    }

    public <R> R transform(Function<? super String, ? extends R> function) {
        return function.apply(this);
    }

    @Override
    public String toString() {
        return this;
    }

    @Override
    public IntStream chars() {
        return TextStreams.chars(this);
    }

    @Override
    public IntStream codePoints() {
        return TextStreams.codePoints(this);
    }

    public static String format(String format, Object... arguments) {
        String plain = PlainFormat.tryFormat(format, arguments);
        return plain != null ? plain : new Formatter().format(format, arguments).toString();
    }

    public static String format(Locale locale, String format, Object... arguments) {
        String plain = PlainFormat.tryFormat(locale, format, arguments);
        return plain != null ? plain : new Formatter(locale).format(format, arguments).toString();
    }

    public String formatted(Object... arguments) {
        return format(this, arguments);
    }

    public static String valueOf(Object object) {
        return object == null ? "null" : object.toString();
    }

    public static String valueOf(char[] chars) {
        return new String(chars);
    }

    public static String valueOf(char[] chars, int offset, int count) {
        return new String(chars, offset, count);
    }

    public static String copyValueOf(char[] chars) {
        return new String(chars);
    }

    public static String copyValueOf(char[] chars, int offset, int count) {
        return new String(chars, offset, count);
    }

    public static String valueOf(boolean b) {
        return b ? "true" : "false";
    }

    public static String valueOf(char c) {
        char[] one = new char[1];
        one[0] = c;
        return new String(one, true);
    }

    public static String valueOf(int i) {
        return Integer.toString(i);
    }

    public static String valueOf(long l) {
        return Long.toString(l);
    }

    public static String valueOf(float f) {
        return Float.toString(f);
    }

    public static String valueOf(double d) {
        return Double.toString(d);
    }

    public native String intern();

    @Override
    public Optional<String> describeConstable() {
        return Optional.of(this);
    }

    @Override
    public String resolveConstantDesc(MethodHandles.Lookup lookup) {
        return this;
    }

    /** Its name is part of the serial form of every collection that it orders. */
    private static final class CaseInsensitiveComparator implements Comparator<String>, Serializable {
        private static final long serialVersionUID = 8575799808933029326L;

        CaseInsensitiveComparator() {}

        @Override
        public int compare(String left, String right) {
            return left.compareToIgnoreCase(right);
        }

        private Object readResolve() {
            return CASE_INSENSITIVE_ORDER;
        }
    }
}
