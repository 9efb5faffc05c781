.class public LUnknownAccess;
.super Ljava/lang/Object;

.method public static run(Ljava/lang/invoke/VarHandle;)V
    .registers 1
    invoke-polymorphic {p0}, Ljava/lang/invoke/VarHandle;->getAndMultiply([Ljava/lang/Object;)Ljava/lang/Object;, ()V
    return-void
.end method
