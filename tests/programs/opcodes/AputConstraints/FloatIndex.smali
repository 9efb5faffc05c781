.class public LFloatIndex;
.super Ljava/lang/Object;

.method public static run([FF)V
    .registers 2
    aput p1, p0, p1
    return-void
.end method
