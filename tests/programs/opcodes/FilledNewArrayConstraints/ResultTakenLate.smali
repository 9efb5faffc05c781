.class public LResultTakenLate;
.super Ljava/lang/Object;

.method public static run(I)V
    .registers 1
    filled-new-array {p0}, [I
    nop
    move-result-object v0
    return-void
.end method
