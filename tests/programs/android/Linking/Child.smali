# It declares no constructor, so it inherits Object's.
.class LChild;
.super Ljava/lang/Object;

.method static make()Ljava/lang/Object;
    .registers 1
    new-instance v0, LChild;
    invoke-direct {v0}, LChild;-><init>()V
    return-object v0
.end method

.method static superOfAnother(Ljava/lang/String;)V
    .registers 1
    invoke-super {p0}, Ljava/lang/String;->hashCode()I
    return-void
.end method
