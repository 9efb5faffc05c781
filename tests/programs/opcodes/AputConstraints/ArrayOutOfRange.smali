.class public LArrayOutOfRange;
.super Ljava/lang/Object;

.method public static run([II)V
    .registers 2
    aput p1, v3, p1
    return-void
.end method
