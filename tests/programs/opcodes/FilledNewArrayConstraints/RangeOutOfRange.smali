.class public LRangeOutOfRange;
.super Ljava/lang/Object;

.method public static run(I)V
    .registers 1
    filled-new-array/range {v0 .. v2}, [I
    return-void
.end method
