.class public LMissingReceiver;
.super Ljava/lang/Object;

.method public static run(LAbsent;)V
    .registers 1
    invoke-polymorphic {p0}, Ljava/lang/invoke/MethodHandle;->invoke([Ljava/lang/Object;)Ljava/lang/Object;, ()V
    return-void
.end method
