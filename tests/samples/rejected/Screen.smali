# Sound, but its superclass is Android's.
.class public LScreen;
.super Landroid/app/ListActivity;
.implements Landroid/view/View$OnClickListener;

.method public constructor <init>()V
    .registers 1
    invoke-direct {p0}, Landroid/app/ListActivity;-><init>()V
    return-void
.end method

.method public show()Ljava/lang/Throwable;
    .registers 2
    invoke-virtual {p0}, Landroid/app/ListActivity;->finish()V
    invoke-static {}, Ljava/lang/String;->absent()V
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

.method public owner(Landroid/content/Context;)Ljava/lang/String;
    .registers 3
    invoke-static {}, Landroid/app/ActivityManager;->isUserAMonkey()Z
    invoke-virtual {p1}, Landroid/content/Context;->getPackageName()Ljava/lang/String;
    move-result-object v0
    return-object v0
.end method

.method public static display(Landroid/content/Context;)Ljava/lang/String;
    .registers 2
    invoke-virtual {p0}, Landroid/content/Context;->getDisplay()Landroid/view/Display;
    move-result-object v0
    invoke-virtual {v0}, Landroid/view/Display;->getName()Ljava/lang/String;
    sget-object v0, Landroid/provider/Settings;->AUTHORITY:Ljava/lang/String;
    return-object v0
.end method
