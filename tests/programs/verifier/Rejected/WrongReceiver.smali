.class public LWrongReceiver;
.super Ljava/lang/Object;

.method public static run(Ljava/lang/Object;)V
    .registers 1
    invoke-virtual {p0}, Ljava/lang/String;->length()I
    return-void
.end method
