# It declares no constructor, so it inherits Object's.
.class LChild;
.super Ljava/lang/Object;

.field missing:LMissing;

# The call names this class, but runs the superclass's method.
.method public toString()Ljava/lang/String;
    .registers 1
    invoke-super {p0}, LChild;->toString()Ljava/lang/String;
    move-result-object p0
    return-object p0
.end method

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
