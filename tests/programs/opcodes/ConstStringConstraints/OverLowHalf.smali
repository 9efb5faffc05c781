.class public LOverLowHalf;
.super Ljava/lang/Object;

.method public static run(D)I
    .registers 2
    const-string v0, "text"
    return v1
.end method
