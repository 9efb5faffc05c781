package java.lang;

import java.util.stream.IntStream;
import jdk.internal.vm.Bulk;

/**
 * The growable text behind {@link StringBuilder} and {@link StringBuffer}.
 *
 * <p>The edits are final methods with names of their own, so that the subclasses' chaining methods call them directly.
 */
abstract class AbstractStringBuilder implements Appendable, CharSequence {
    char[] value;
    int count;

    /** For deserialization. */
    AbstractStringBuilder() {
        value = new char[0];
    }

    AbstractStringBuilder(int capacity) {
        value = new char[capacity];
    }

    @Override
    public int length() {
        return count;
    }

    public int capacity() {
        return value.length;
    }

    public void ensureCapacity(int capacity) {
        if (capacity > value.length) {
            grow(capacity - count);
        }
    }

    public void trimToSize() {
        if (count < value.length) {
            value = Chars.copy(value, 0, count);
        }
    }

    /** The array, with room for {@code extra} more characters. */
    private char[] reserve(int extra) {
        char[] chars = value;
        return extra <= chars.length - count ? chars : grow(extra);
    }

    private char[] grow(int extra) {
        int doubled = (int) Math.min(value.length * 2L + 2, Integer.MAX_VALUE - 8);
        char[] larger = new char[Math.max(Checks.textLength((long) count + extra), doubled)];
        System.arraycopy(value, 0, larger, 0, count);
        value = larger;
        return larger;
    }

    public void setLength(int length) {
        if (length < 0) {
            throw new StringIndexOutOfBoundsException(length);
        }
        char[] chars = reserve(length - count);
        for (int i = count; i < length; i++) {
            chars[i] = '\0';
        }
        count = length;
    }

    private void checkIndex(int index) {
        if (index < 0 || index >= count) {
            throw outOfBounds("index ", index, ",length ");
        }
    }

    private void checkOffset(int offset) {
        if (offset < 0 || offset > count) {
            throw outOfBounds("offset ", offset, ", length ");
        }
    }

    private StringIndexOutOfBoundsException outOfBounds(String before, int index, String after) {
        return new StringIndexOutOfBoundsException(before + index + after + count);
    }

    @Override
    public char charAt(int index) {
        checkIndex(index);
        return value[index];
    }

    public void setCharAt(int index, char c) {
        checkIndex(index);
        value[index] = c;
    }

    public int codePointAt(int index) {
        checkIndex(index);
        return Character.codePointAt(value, index, count);
    }

    public int codePointBefore(int index) {
        checkIndex(index - 1);
        return Character.codePointBefore(value, index);
    }

    public int codePointCount(int begin, int end) {
        return Character.codePointCount(this, begin, end);
    }

    public int offsetByCodePoints(int index, int codePoints) {
        return Character.offsetByCodePoints(this, index, codePoints);
    }

    public void getChars(int begin, int end, char[] target, int at) {
        Checks.builderRange(begin, end, count);
        Checks.plainRange(at, at + end - begin, target.length);
        System.arraycopy(value, begin, target, at, end - begin);
    }

    public String substring(int start) {
        return substring(start, count);
    }

    public String substring(int start, int end) {
        Checks.builderRange(start, end, count);
        return new String(Chars.copy(value, start, end - start), true);
    }

    @Override
    public CharSequence subSequence(int start, int end) {
        return substring(start, end);
    }

    public int indexOf(String part) {
        return indexOf(part, 0);
    }

    public int indexOf(String part, int from) {
        return Bulk.indexOf(value, Math.min(Math.max(from, 0), count), count, part.value);
    }

    public int lastIndexOf(String part) {
        return lastIndexOf(part, count);
    }

    public int lastIndexOf(String part, int from) {
        return Chars.lastIndexOf(value, count, part.value, from);
    }

    @Override
    public IntStream chars() {
        return TextStreams.chars(this);
    }

    @Override
    public IntStream codePoints() {
        return TextStreams.codePoints(this);
    }

    @Override
    public abstract String toString();

    final void add(char c) {
        int at = count;
        char[] chars = value;
        if (at >= chars.length) {
            chars = grow(1);
        }
        chars[at] = c;
        count = at + 1;
    }

    final void add(String text) {
        char[] chars = (text == null ? "null" : text).value;
        if (chars.length == 1) {
            add(chars[0]);
        } else {
            addUnchecked(chars, 0, chars.length);
        }
    }

    final void add(char[] chars, int offset, int length) {
        Checks.plainRange(offset, offset + length, chars.length);
        addUnchecked(chars, offset, length);
    }

    private void addUnchecked(char[] chars, int offset, int length) {
        System.arraycopy(chars, offset, reserve(length), count, length);
        count += length;
    }

    final void add(CharSequence text) {
        if (text instanceof StringBuffer) {
            add(text.toString());
        } else {
            add(text, 0, text == null ? "null".length() : text.length());
        }
    }

    final void add(CharSequence text, int start, int end) {
        if (text == null) {
            text = "null";
        }
        Checks.plainRange(start, end, text.length());
        if (text instanceof String) {
            addUnchecked(((String) text).value, start, end - start);
        } else if (text instanceof StringBuilder) {
            addUnchecked(((StringBuilder) text).value, start, end - start);
        } else {
            reserve(end - start);
            for (int i = start; i < end; i++) {
                add(text.charAt(i));
            }
        }
    }

    final void add(int number) {
        int length = Digits.length(number);
        Digits.write(number, reserve(length), count + length);
        count += length;
    }

    final void add(long number) {
        int length = Digits.length(number);
        Digits.write(number, reserve(length), count + length);
        count += length;
    }

    final void addCodePoint(int codePoint) {
        if (Character.isBmpCodePoint(codePoint)) {
            add((char) codePoint);
        } else {
            addUnchecked(Character.toChars(codePoint), 0, 2);
        }
    }

    final void addRepeated(int codePoint, int times) {
        if (times != 0) {
            addRepeated(Character.toString(codePoint), times);
        }
    }

    final void addRepeated(CharSequence text, int times) {
        if (times < 0) {
            throw new IllegalArgumentException("count is negative: " + times);
        }
        char[] unit = String.valueOf(text).value;
        int total = Checks.textLength((long) unit.length * times);
        if (total > 0) {
            System.arraycopy(unit, 0, reserve(total), count, unit.length);
            Chars.repeat(value, count, unit.length, count + total);
            count += total;
        }
    }

    /** Makes {@code start..end} into a gap of {@code length} characters, moving what follows. */
    private char[] resizeRange(int start, int end, int length) {
        int change = length - (end - start);
        char[] chars = reserve(change);
        System.arraycopy(chars, end, chars, end + change, count - end);
        count += change;
        return chars;
    }

    final void splice(int start, int end, String text) {
        end = Math.min(end, count);
        Checks.builderRange(start, end, count);
        char[] chars = text.value;
        System.arraycopy(chars, 0, resizeRange(start, end, chars.length), start, chars.length);
    }

    final void removeAt(int index) {
        checkIndex(index);
        resizeRange(index, index + 1, 0);
    }

    final void put(int at, String text) {
        char[] chars = (text == null ? "null" : text).value;
        put(at, chars, 0, chars.length);
    }

    final void put(int at, char[] chars, int offset, int length) {
        checkOffset(at);
        Checks.builderRange(offset, offset + length, chars.length);
        System.arraycopy(chars, offset, resizeRange(at, at, length), at, length);
    }

    final void put(int at, CharSequence text) {
        put(at, new StringBuilder().append(text).toString());
    }

    final void put(int at, CharSequence text, int start, int end) {
        checkOffset(at);
        put(at, new StringBuilder().append(text, start, end).toString());
    }

    /** Reverses the code points: a surrogate pair keeps its order. */
    final void flip() {
        char[] chars = value;
        int last = count - 1;
        int union = 0;
        for (int i = 0; i < count / 2; i++) {
            char front = chars[i];
            char back = chars[last - i];
            chars[i] = back;
            chars[last - i] = front;
            union |= front | back;
        }
        for (int i = 0; union >= Character.MIN_SURROGATE && i < last; i++) {
            char low = chars[i];
            if (Character.isSurrogatePair(chars[i + 1], low)) {
                chars[i] = chars[i + 1];
                chars[++i] = low;
            }
        }
    }
}
