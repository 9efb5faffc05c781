.class public LResultOutOfRange;
.super Ljava/lang/Object;

.method public static run([I)V
    .registers 1
    array-length v1, p0
    return-void
.end method
