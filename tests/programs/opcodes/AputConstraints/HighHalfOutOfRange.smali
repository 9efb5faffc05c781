.class public LHighHalfOutOfRange;
.super Ljava/lang/Object;

.method public static run([JI)V
    .registers 2
    aput-wide v1, p0, p1
    return-void
.end method
