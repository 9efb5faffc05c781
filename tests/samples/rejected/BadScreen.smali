# Its code is checked although it cannot be linked.
.class public LBadScreen;
.super Landroid/app/ListActivity;

.method public show()V
    .registers 2
    throw v0
.end method
