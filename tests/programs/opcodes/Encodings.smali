# Valid as it stands. tests/encodings.rs damages these instructions in ways that the assembler cannot.
#> intact
.class public LEncodings;
.super Ljava/lang/Object;

.method public static main([Ljava/lang/String;)V
    .registers 10
    const v7, 0x5eed5eed
    filled-new-array {v7}, [I
    move-result-object v7
    fill-array-data v7, :table
    const-string v0, "intact"
    const-string/jumbo v0, "intact"
    sget-object v1, Ljava/lang/System;->out:Ljava/io/PrintStream;
    invoke-virtual {v1, v0}, Ljava/io/PrintStream;->println(Ljava/lang/String;)V
    return-void
    :table
    .array-data 4
        0x1
    .end array-data
.end method
