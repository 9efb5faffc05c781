<resources>
    <string name="era">new</string>
</resources>
