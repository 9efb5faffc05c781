.class public LNotAnArray;
.super Ljava/lang/Object;

.method public static run(Ljava/lang/Object;I)V
    .registers 2
    aput p1, p0, p1
    return-void
.end method
