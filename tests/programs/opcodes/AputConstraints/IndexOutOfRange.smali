.class public LIndexOutOfRange;
.super Ljava/lang/Object;

.method public static run([II)V
    .registers 2
    aput p1, p0, v4
    return-void
.end method
