.class public LWrongVariant;
.super Ljava/lang/Object;

.method public static run([ZI)V
    .registers 2
    aput-byte p1, p0, p1
    return-void
.end method
