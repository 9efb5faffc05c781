.class public LResultOutOfRange;
.super Ljava/lang/Object;

.method public static run()V
    .registers 1
    const-string v1, "text"
    return-void
.end method
