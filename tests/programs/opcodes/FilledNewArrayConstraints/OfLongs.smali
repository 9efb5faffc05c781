.class public LOfLongs;
.super Ljava/lang/Object;

.method public static run(J)V
    .registers 2
    filled-new-array {p0, p1}, [J
    return-void
.end method
