package java.lang;

import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.io.StreamCorruptedException;

/** Growable text whose every operation holds its lock. */
public final class StringBuffer extends AbstractStringBuilder
        implements Appendable, Serializable, Comparable<StringBuffer>, CharSequence {
    private static final long serialVersionUID = 3388685877147921107L;

    // These only declare the serial form. The text is in the superclass's fields.
    private char[] value;
    private int count;
    private boolean shared;

    public StringBuffer() {
        super(16);
    }

    public StringBuffer(int capacity) {
        super(capacity);
    }

    public StringBuffer(String text) {
        super(text.length() + 16);
        add(text);
    }

    public StringBuffer(CharSequence text) {
        super(text.length() + 16);
        add(text);
    }

    public synchronized StringBuffer append(Object object) {
        add(String.valueOf(object));
        return this;
    }

    public synchronized StringBuffer append(String text) {
        add(text);
        return this;
    }

    public synchronized StringBuffer append(StringBuffer text) {
        add(text);
        return this;
    }

    @Override
    public synchronized StringBuffer append(CharSequence text) {
        add(text);
        return this;
    }

    @Override
    public synchronized StringBuffer append(CharSequence text, int start, int end) {
        add(text, start, end);
        return this;
    }

    public synchronized StringBuffer append(char[] chars) {
        add(chars, 0, chars.length);
        return this;
    }

    public synchronized StringBuffer append(char[] chars, int offset, int length) {
        add(chars, offset, length);
        return this;
    }

    public synchronized StringBuffer append(boolean b) {
        add(String.valueOf(b));
        return this;
    }

    @Override
    public synchronized StringBuffer append(char c) {
        add(c);
        return this;
    }

    public synchronized StringBuffer append(int number) {
        add(number);
        return this;
    }

    public synchronized StringBuffer append(long number) {
        add(number);
        return this;
    }

    public synchronized StringBuffer append(float number) {
        add(Float.toString(number));
        return this;
    }

    public synchronized StringBuffer append(double number) {
        add(Double.toString(number));
        return this;
    }

    public synchronized StringBuffer appendCodePoint(int codePoint) {
        addCodePoint(codePoint);
        return this;
    }

    public synchronized StringBuffer repeat(int codePoint, int times) {
        addRepeated(codePoint, times);
        return this;
    }

    public synchronized StringBuffer repeat(CharSequence text, int times) {
        addRepeated(text, times);
        return this;
    }

    public synchronized StringBuffer delete(int start, int end) {
        splice(start, end, "");
        return this;
    }

    public synchronized StringBuffer deleteCharAt(int index) {
        removeAt(index);
        return this;
    }

    public synchronized StringBuffer replace(int start, int end, String text) {
        splice(start, end, text);
        return this;
    }

    public synchronized StringBuffer insert(int at, char[] chars, int offset, int length) {
        put(at, chars, offset, length);
        return this;
    }

    public synchronized StringBuffer insert(int at, char[] chars) {
        put(at, chars, 0, chars.length);
        return this;
    }

    public synchronized StringBuffer insert(int at, Object object) {
        put(at, String.valueOf(object));
        return this;
    }

    public synchronized StringBuffer insert(int at, String text) {
        put(at, text);
        return this;
    }

    public synchronized StringBuffer insert(int at, CharSequence text) {
        put(at, text);
        return this;
    }

    public synchronized StringBuffer insert(int at, CharSequence text, int start, int end) {
        put(at, text, start, end);
        return this;
    }

    public synchronized StringBuffer insert(int at, boolean b) {
        put(at, String.valueOf(b));
        return this;
    }

    public synchronized StringBuffer insert(int at, char c) {
        put(at, String.valueOf(c));
        return this;
    }

    public synchronized StringBuffer insert(int at, int number) {
        put(at, String.valueOf(number));
        return this;
    }

    public synchronized StringBuffer insert(int at, long number) {
        put(at, String.valueOf(number));
        return this;
    }

    public synchronized StringBuffer insert(int at, float number) {
        put(at, String.valueOf(number));
        return this;
    }

    public synchronized StringBuffer insert(int at, double number) {
        put(at, String.valueOf(number));
        return this;
    }

    public synchronized StringBuffer reverse() {
        flip();
        return this;
    }

    @Override
    public synchronized int length() {
        return super.length();
    }

    @Override
    public synchronized int capacity() {
        return super.capacity();
    }

    @Override
    public synchronized void ensureCapacity(int capacity) {
        super.ensureCapacity(capacity);
    }

    @Override
    public synchronized void trimToSize() {
        super.trimToSize();
    }

    @Override
    public synchronized void setLength(int length) {
        super.setLength(length);
    }

    @Override
    public synchronized char charAt(int index) {
        return super.charAt(index);
    }

    @Override
    public synchronized void setCharAt(int index, char c) {
        super.setCharAt(index, c);
    }

    @Override
    public synchronized int codePointAt(int index) {
        return super.codePointAt(index);
    }

    @Override
    public synchronized int codePointBefore(int index) {
        return super.codePointBefore(index);
    }

    @Override
    public synchronized int codePointCount(int begin, int end) {
        return super.codePointCount(begin, end);
    }

    @Override
    public synchronized int offsetByCodePoints(int index, int codePoints) {
        return super.offsetByCodePoints(index, codePoints);
    }

    @Override
    public synchronized void getChars(int begin, int end, char[] target, int at) {
        super.getChars(begin, end, target, at);
    }

    @Override
    public synchronized String substring(int start) {
        return super.substring(start);
    }

    @Override
    public synchronized String substring(int start, int end) {
        return super.substring(start, end);
    }

    @Override
    public synchronized int indexOf(String part, int from) {
        return super.indexOf(part, from);
    }

    @Override
    public synchronized int lastIndexOf(String part) {
        return super.lastIndexOf(part);
    }

    @Override
    public synchronized int lastIndexOf(String part, int from) {
        return super.lastIndexOf(part, from);
    }

    @Override
    public synchronized int compareTo(StringBuffer other) {
        AbstractStringBuilder theirs = other;
        return Chars.compare(super.value, super.count, theirs.value, theirs.count);
    }

    @Override
    public synchronized String toString() {
        return super.substring(0, super.count);
    }

    private synchronized void writeObject(ObjectOutputStream out) throws IOException {
        ObjectOutputStream.PutField fields = out.putFields();
        fields.put("value", super.value.clone());
        fields.put("count", super.count);
        fields.put("shared", false);
        out.writeFields();
    }

    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
        ObjectInputStream.GetField fields = in.readFields();
        char[] chars = (char[]) fields.get("value", null);
        int length = fields.get("count", 0);
        if (length < 0 || length > chars.length) {
            throw new StreamCorruptedException("count value invalid");
        }
        super.value = chars.clone();
        super.count = length;
    }
}
