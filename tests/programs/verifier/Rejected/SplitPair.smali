.class public LSplitPair;
.super Ljava/lang/Object;

.method public static run(J)V
    .registers 2
    invoke-static {p0, p0}, Ljava/lang/Math;->abs(J)J
    return-void
.end method
