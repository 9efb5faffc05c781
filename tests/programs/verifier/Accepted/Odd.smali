.class public LOdd;
.super Ljava/lang/Object;

# One constant is an int, a float and null.
.method public static zero()Ljava/lang/String;
    .registers 1
    const/4 v0, 0
    invoke-static {v0, v0, v0}, LMain;->describe(IFLjava/lang/Object;)Ljava/lang/String;
    move-result-object v0
    return-object v0
.end method

.method public static merged(Z)Ljava/lang/String;
    .registers 3
    const/4 v1, 0
    move v0, v1
    if-eqz p0, :done
    const/high16 v0, 0x3f800000
    :done
    invoke-static {v0, v0, v1}, LMain;->describe(IFLjava/lang/Object;)Ljava/lang/String;
    move-result-object v0
    return-object v0
.end method

.method public static wide()D
    .registers 4
    const-wide/high16 v0, 0x4000000000000000L
    long-to-double v2, v0
    div-double/2addr v2, v0
    return-wide v2
.end method

.method public static overlap(J)J
    .registers 3
    move-wide v0, v1
    move-wide v1, v0
    return-wide v1
.end method

# A conflict may be copied. The collector must not take it for a reference.
.method public static conflict(Z)I
    .registers 3
    const/4 v0, 1
    if-eqz p0, :done
    const-string v0, "text"
    :done
    move-object v1, v0
    invoke-static {}, Ljava/lang/System;->gc()V
    return p0
.end method

# A copy of the object is constructed with it, by an ancestor's constructor, after a collection.
.method public static ancestor()Ljava/lang/Object;
    .registers 2
    new-instance v1, LMain;
    move-object v0, v1
    invoke-static {}, Ljava/lang/System;->gc()V
    invoke-direct {v1}, Ljava/lang/Object;-><init>()V
    return-object v0
.end method

.method public static narrowed(Ljava/lang/Object;)I
    .registers 2
    instance-of v0, p0, Ljava/lang/String;
    if-eqz v0, :done
    invoke-virtual {p0}, Ljava/lang/String;->length()I
    move-result v0
    :done
    return v0
.end method

.method public static irreducible(I)I
    .registers 3
    const/4 v0, 0
    and-int/lit8 v1, p0, 1
    if-nez v1, :odd
    :even
    add-int/lit8 v0, v0, 100
    add-int/lit8 p0, p0, -1
    :odd
    add-int/lit8 v0, v0, 1
    add-int/lit8 p0, p0, -1
    if-gtz p0, :even
    return v0
.end method

# The handler sees v0 as it was before the load.
.method public static before([Ljava/lang/Object;)I
    .registers 3
    const/16 v0, 42
    const/4 v1, 0
    :start
    aget-object v0, p0, v1
    :end
    .catchall {:start .. :end} :handler
    return v1
    :handler
    return v0
.end method

# The receiver need only be of the class that declares the method.
.method public static declared(Ljava/lang/Error;)Ljava/lang/String;
    .registers 1
    invoke-virtual {p0}, Ljava/lang/Exception;->getMessage()Ljava/lang/String;
    move-result-object v0
    return-object v0
.end method

.method public static anyInterface(Ljava/lang/Object;)V
    .registers 1
    invoke-interface {p0}, Ljava/lang/Runnable;->run()V
    return-void
.end method

.method public static missing(Z)I
    .registers 2
    if-eqz p0, :done
    new-instance v0, LMissing;
    invoke-direct {v0}, LMissing;-><init>()V
    throw v0
    :done
    return p0
.end method

# Nothing shows that the value is a Missing, so that is checked when the call is made.
.method public static guarded(Ljava/lang/Object;)V
    .registers 1
    invoke-static {p0}, LOdd;->take(LMissing;)V
    return-void
.end method

.method public static take(LMissing;)V
    .registers 1
    return-void
.end method

.method public static unlock(Ljava/lang/Object;)V
    .registers 1
    monitor-exit p0
    return-void
.end method
