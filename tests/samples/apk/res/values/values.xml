<resources>
    <string name="key">from a resource</string>
    <string name="alias">@string/key</string>
    <string name="version">1.2</string>
    <string name="greeting">Hello, %1$s 🙂</string>
    <string name="era">old</string>
    <string name="ping">@string/pong</string>
    <string name="pong">@string/ping</string>
    <integer name="rounds">7</integer>
    <bool name="enabled">true</bool>
    <color name="accent">#ff8000</color>
    <dimen name="gap">2dp</dimen>
    <string-array name="hosts">
        <item>a.example.org</item>
        <item>@string/key</item>
    </string-array>
    <integer-array name="primes">
        <item>2</item>
        <item>@integer/rounds</item>
    </integer-array>
    <plurals name="files">
        <item quantity="one">%d file</item>
        <item quantity="other">%d files</item>
    </plurals>
</resources>
