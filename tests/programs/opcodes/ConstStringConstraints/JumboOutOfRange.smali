.class public LJumboOutOfRange;
.super Ljava/lang/Object;

.method public static run()V
    .registers 1
    const-string/jumbo v255, "text"
    return-void
.end method
