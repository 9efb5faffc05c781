<manifest xmlns:android="http://schemas.android.com/apk/res/android" package="org.example.toy"
    android:versionCode="42" android:versionName="@string/version">
    <uses-sdk android:minSdkVersion="21" android:targetSdkVersion="29" />
    <uses-permission android:name="android.permission.INTERNET" />
    <application android:name=".ToyApp" android:label="@string/key" android:debuggable="true">
        <meta-data android:name="text" android:value="plain" />
        <meta-data android:name="digits" android:value="\ 123" />
        <meta-data android:name="number" android:value="123" />
        <meta-data android:name="ratio" android:value="1.5" />
        <meta-data android:name="flag" android:value="true" />
        <meta-data android:name="referred" android:value="@string/alias" />
        <meta-data android:name="paths" android:resource="@xml/paths" />
        <activity android:name="Screen">
            <meta-data android:name="own" android:value="of the screen" />
        </activity>
    </application>
</manifest>
