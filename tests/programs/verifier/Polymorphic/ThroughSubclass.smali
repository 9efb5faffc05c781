.class public LThroughSubclass;
.super Ljava/lang/invoke/MethodHandle;

.method public static run(LThroughSubclass;)V
    .registers 1
    invoke-polymorphic {p0}, LThroughSubclass;->invoke([Ljava/lang/Object;)Ljava/lang/Object;, ()V
    return-void
.end method
