package org.xmlpull.v1;

/** A document is not well formed, or a parser was used wrongly. */
public class XmlPullParserException extends Exception {
    private static final long serialVersionUID = 1;

    protected Throwable detail;
    protected int row = -1;
    protected int column = -1;

    public XmlPullParserException(String message) {
        super(message);
    }

    public XmlPullParserException(String message, XmlPullParser parser, Throwable detail) {
        super(describe(message, parser, detail));
        this.detail = detail;
        if (parser != null) {
            row = parser.getLineNumber();
            column = parser.getColumnNumber();
        }
    }

    private static String describe(String message, XmlPullParser parser, Throwable detail) {
        StringBuilder text = new StringBuilder();
        if (message != null) {
            text.append(message).append(' ');
        }
        if (parser != null) {
            text.append("(position:").append(parser.getPositionDescription()).append(") ");
        }
        if (detail != null) {
            text.append("caused by: ").append(detail);
        }
        return text.toString();
    }

    public Throwable getDetail() {
        return detail;
    }

    public int getLineNumber() {
        return row;
    }

    public int getColumnNumber() {
        return column;
    }
}
