.class public LOverHighHalf;
.super Ljava/lang/Object;

.method public static run(J[I)J
    .registers 3
    array-length v1, p2
    return-wide v0
.end method
