.class public LText;
.super Ljava/lang/Object;

.method public static plain()Ljava/lang/String;
    .registers 1
    const-string v0, "shared"
    return-object v0
.end method

.method public static jumbo()Ljava/lang/String;
    .registers 256
    const-string/jumbo v255, "shared"
    return-object v255
.end method

.method public static late()Ljava/lang/String;
    .registers 1
    const-string v0, "made first"
    return-object v0
.end method

.method public static odd()Ljava/lang/String;
    .registers 1
    const-string v0, "a\u0000\ud800\u00e9\ud83d\ude00"
    return-object v0
.end method

# The built-in core, another file, has this string too.
.method public static coreText()Ljava/lang/String;
    .registers 1
    const-string v0, "true"
    return-object v0
.end method

.method public static overPair(J)Ljava/lang/String;
    .registers 2
    const-string p1, "high"
    return-object p1
.end method
