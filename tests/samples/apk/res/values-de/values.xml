<resources>
    <string name="greeting">Grüß dich, %1$s</string>
</resources>
