.class LStripped;
.super Ljava/lang/Object;
.source "Stripped.java"

.method static raise(Ljava/lang/Error;)V
    .registers 2
    const/16 v0, 1
    throw p0
.end method
