.class public LReferenceAsInt;
.super Ljava/lang/Object;

.method public static run(Ljava/lang/Object;)V
    .registers 1
    filled-new-array {p0}, [I
    return-void
.end method
