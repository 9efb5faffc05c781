.class public LValueOutOfRange;
.super Ljava/lang/Object;

.method public static run([II)V
    .registers 2
    aput v2, p0, p1
    return-void
.end method
