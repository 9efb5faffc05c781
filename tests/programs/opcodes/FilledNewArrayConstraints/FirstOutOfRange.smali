.class public LFirstOutOfRange;
.super Ljava/lang/Object;

.method public static run(I)V
    .registers 1
    filled-new-array {v1}, [I
    return-void
.end method
