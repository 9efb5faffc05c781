.class public LUnwrittenRegister;
.super Ljava/lang/Object;

.method public static run(Z)I
    .registers 2
    if-eqz p0, :done
    const/4 v0, 1
    :done
    return v0
.end method
