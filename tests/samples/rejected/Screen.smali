# Sound, but its superclass is Android's.
.class public LScreen;
.super Landroid/app/Activity;

.method public show()Ljava/lang/Throwable;
    .registers 2
    invoke-virtual {p0}, Landroid/app/Activity;->finish()V
    invoke-static {}, Ljava/lang/String;->absent()V
    invoke-static {}, Landroid/os/Debug;->isDebuggerConnected()Z
    sget v0, Landroid/os/Build;->ABSENT:I
    return-object p0
.end method

.method public native draw()V
.end method

.method public static secret()I
    .registers 1
    const/16 v0, 0x2a
    return v0
.end method
