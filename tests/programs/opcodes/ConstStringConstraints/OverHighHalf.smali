.class public LOverHighHalf;
.super Ljava/lang/Object;

.method public static run(D)D
    .registers 2
    const-string v1, "text"
    return-wide v0
.end method
