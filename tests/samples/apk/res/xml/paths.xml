<paths>
    <files name="logs" path="a/b" />
    <note>some text</note>
</paths>
