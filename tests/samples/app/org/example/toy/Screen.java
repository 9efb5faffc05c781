package org.example.toy;

public class Screen extends android.app.Activity {
    String owner() {
        return getPackageName() + " " + getLocalClassName();
    }
}
