.class public LBad;
.super Ljava/lang/Object;

.method public static get()Ljava/lang/Object;
    .registers 1
    const/4 v0, 0x1
    return-object v0
.end method
