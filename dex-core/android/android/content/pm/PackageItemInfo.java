package android.content.pm;

import android.content.res.Resources;
import android.content.res.XmlResourceParser;
import android.os.Bundle;

/** What the application and its components have in common in a manifest. */
public class PackageItemInfo {
    public String name;
    public String packageName;
    public int labelRes;
    public CharSequence nonLocalizedLabel;
    public int icon;
    public Bundle metaData;

    public PackageItemInfo() {}

    public CharSequence loadLabel(PackageManager manager) {
        if (nonLocalizedLabel != null) {
            return nonLocalizedLabel;
        }
        CharSequence label = labelRes == 0 ? null : manager.getText(packageName, labelRes, null);
        if (label != null) {
            return label.toString().trim();
        }
        return name != null ? name : packageName;
    }

    public XmlResourceParser loadXmlMetaData(PackageManager manager, String key) {
        int id = metaData == null ? 0 : metaData.getInt(key);
        try {
            return id == 0 ? null : manager.getResourcesForApplication(packageName).getXml(id);
        } catch (PackageManager.NameNotFoundException | Resources.NotFoundException absent) {
            return null;
        }
    }
}
