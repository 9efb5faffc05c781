.class public LOverLowHalf;
.super Ljava/lang/Object;

.method public static run(J[I)I
    .registers 3
    array-length v0, p2
    return v1
.end method
