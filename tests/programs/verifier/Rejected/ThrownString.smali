.class public LThrownString;
.super Ljava/lang/Object;

.method public static run(Ljava/lang/String;)V
    .registers 1
    throw p0
.end method
