.class public LFallsIntoHandler;
.super Ljava/lang/Object;

.method public static run([I)V
    .registers 2
    :start
    array-length v0, p0
    :end
    .catchall {:start .. :end} :end
    move-exception v0
    return-void
.end method
