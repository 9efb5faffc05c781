.class public LArrayOutOfRange;
.super Ljava/lang/Object;

.method public static run([I)V
    .registers 1
    array-length v0, v2
    return-void
.end method
