.class public LOrdinaryMethod;
.super Ljava/lang/Object;

.method public static run(Ljava/lang/invoke/MethodHandle;)V
    .registers 1
    invoke-polymorphic {p0}, Ljava/lang/invoke/MethodHandle;->invokeWithArguments([Ljava/lang/Object;)Ljava/lang/Object;, ()V
    return-void
.end method
