package java.lang;

import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.io.StreamCorruptedException;

/** Growable text for one thread. */
public final class StringBuilder extends AbstractStringBuilder
        implements Appendable, Serializable, Comparable<StringBuilder>, CharSequence {
    private static final long serialVersionUID = 4383685877147921099L;

    public StringBuilder() {
        super(16);
    }

    public StringBuilder(int capacity) {
        super(capacity);
    }

    public StringBuilder(String text) {
        super(text.length() + 16);
        add(text);
    }

    public StringBuilder(CharSequence text) {
        super(text.length() + 16);
        add(text);
    }

    public StringBuilder append(Object object) {
        add(String.valueOf(object));
        return this;
    }

    public StringBuilder append(String text) {
        add(text);
        return this;
    }

    public StringBuilder append(StringBuffer text) {
        add(text);
        return this;
    }

    @Override
    public StringBuilder append(CharSequence text) {
        add(text);
        return this;
    }

    @Override
    public StringBuilder append(CharSequence text, int start, int end) {
        add(text, start, end);
        return this;
    }

    public StringBuilder append(char[] chars) {
        add(chars, 0, chars.length);
        return this;
    }

    public StringBuilder append(char[] chars, int offset, int length) {
        add(chars, offset, length);
        return this;
    }

    public StringBuilder append(boolean b) {
        add(String.valueOf(b));
        return this;
    }

    @Override
    public StringBuilder append(char c) {
        add(c);
        return this;
    }

    public StringBuilder append(int number) {
        add(number);
        return this;
    }

    public StringBuilder append(long number) {
        add(number);
        return this;
    }

    public StringBuilder append(float number) {
        add(Float.toString(number));
        return this;
    }

    public StringBuilder append(double number) {
        add(Double.toString(number));
        return this;
    }

    public StringBuilder appendCodePoint(int codePoint) {
        addCodePoint(codePoint);
        return this;
    }

    public StringBuilder repeat(int codePoint, int times) {
        addRepeated(codePoint, times);
        return this;
    }

    public StringBuilder repeat(CharSequence text, int times) {
        addRepeated(text, times);
        return this;
    }

    public StringBuilder delete(int start, int end) {
        splice(start, end, "");
        return this;
    }

    public StringBuilder deleteCharAt(int index) {
        removeAt(index);
        return this;
    }

    public StringBuilder replace(int start, int end, String text) {
        splice(start, end, text);
        return this;
    }

    public StringBuilder insert(int at, char[] chars, int offset, int length) {
        put(at, chars, offset, length);
        return this;
    }

    public StringBuilder insert(int at, char[] chars) {
        put(at, chars, 0, chars.length);
        return this;
    }

    public StringBuilder insert(int at, Object object) {
        put(at, String.valueOf(object));
        return this;
    }

    public StringBuilder insert(int at, String text) {
        put(at, text);
        return this;
    }

    public StringBuilder insert(int at, CharSequence text) {
        put(at, text);
        return this;
    }

    public StringBuilder insert(int at, CharSequence text, int start, int end) {
        put(at, text, start, end);
        return this;
    }

    public StringBuilder insert(int at, boolean b) {
        put(at, String.valueOf(b));
        return this;
    }

    public StringBuilder insert(int at, char c) {
        put(at, String.valueOf(c));
        return this;
    }

    public StringBuilder insert(int at, int number) {
        put(at, String.valueOf(number));
        return this;
    }

    public StringBuilder insert(int at, long number) {
        put(at, String.valueOf(number));
        return this;
    }

    public StringBuilder insert(int at, float number) {
        put(at, String.valueOf(number));
        return this;
    }

    public StringBuilder insert(int at, double number) {
        put(at, String.valueOf(number));
        return this;
    }

    public StringBuilder reverse() {
        flip();
        return this;
    }

    @Override
    public int compareTo(StringBuilder other) {
        return Chars.compare(value, count, other.value, other.count);
    }

    @Override
    public String toString() {
        return new String(Chars.copy(value, 0, count), true);
    }

    private void writeObject(ObjectOutputStream out) throws IOException {
        out.defaultWriteObject();
        out.writeInt(count);
        out.writeObject(value.clone());
    }

    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
        in.defaultReadObject();
        int length = in.readInt();
        char[] chars = (char[]) in.readObject();
        if (length < 0 || length > chars.length) {
            throw new StreamCorruptedException("count value invalid");
        }
        value = chars.clone();
        count = length;
    }
}
