.class public LForgedReference;
.super Ljava/lang/Object;

.method public static run(I)Ljava/lang/Object;
    .registers 1
    return-object p0
.end method
