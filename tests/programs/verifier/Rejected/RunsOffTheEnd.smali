.class public LRunsOffTheEnd;
.super Ljava/lang/Object;

.method public static run()V
    .registers 0
    nop
.end method
