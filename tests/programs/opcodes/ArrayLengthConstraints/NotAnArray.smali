.class public LNotAnArray;
.super Ljava/lang/Object;

.method public static run(Ljava/lang/String;)V
    .registers 1
    array-length v0, p0
    return-void
.end method
