.class public LFifthOutOfRange;
.super Ljava/lang/Object;

.method public static run(I)V
    .registers 1
    filled-new-array {v0, v0, v0, v0, v5}, [I
    return-void
.end method
