.class public LLength;
.super Ljava/lang/Object;

.method public static of([B)I
    .registers 1
    array-length p0, p0
    return p0
.end method

.method public static of([J)I
    .registers 2
    array-length v0, p0
    return v0
.end method

.method public static of([Ljava/lang/Object;)I
    .registers 2
    array-length v0, p0
    return v0
.end method

.method public static ofZero()I
    .registers 1
    const/4 v0, 0
    array-length v0, v0
    return v0
.end method

# The pairs on either side of the result are intact.
.method public static between(J[IJ)J
    .registers 7
    array-length p2, p2
    int-to-long v0, p2
    add-long/2addr v0, p0
    add-long/2addr v0, p3
    return-wide v0
.end method
