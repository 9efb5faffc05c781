.class public LNoSuperCall;
.super Ljava/lang/Object;

.method public constructor <init>()V
    .registers 1
    return-void
.end method
