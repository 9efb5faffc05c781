.class public LOfDoubles;
.super Ljava/lang/Object;

.method public static run()V
    .registers 0
    filled-new-array {}, [D
    return-void
.end method
