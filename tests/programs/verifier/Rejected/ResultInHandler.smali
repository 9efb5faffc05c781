.class public LResultInHandler;
.super Ljava/lang/Object;

.method public static run([I)I
    .registers 2
    :start
    array-length v0, p0
    :end
    .catchall {:start .. :end} :end
    return v0
.end method
