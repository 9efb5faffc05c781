.class public LHollowString;
.super Ljava/lang/Object;

.method public static run()V
    .registers 1
    new-instance v0, Ljava/lang/String;
    invoke-direct {v0}, Ljava/lang/Object;-><init>()V
    return-void
.end method
