package android.util;

/** The attributes of the element that a parser is at. */
public interface AttributeSet {
    int getAttributeCount();

    String getAttributeName(int index);

    String getAttributeValue(int index);

    String getAttributeValue(String namespace, String name);

    String getPositionDescription();

    int getAttributeNameResource(int index);

    boolean getAttributeBooleanValue(String namespace, String name, boolean fallback);

    boolean getAttributeBooleanValue(int index, boolean fallback);

    int getAttributeResourceValue(String namespace, String name, int fallback);

    int getAttributeResourceValue(int index, int fallback);

    int getAttributeIntValue(String namespace, String name, int fallback);

    int getAttributeIntValue(int index, int fallback);

    float getAttributeFloatValue(String namespace, String name, float fallback);

    float getAttributeFloatValue(int index, float fallback);
}
