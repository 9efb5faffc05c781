.class public LLocked;
.super Ljava/lang/Object;

# v0 is an int at the first monitor-exit, and the handler returns it as a string.
.method public static length(Ljava/lang/Object;Ljava/lang/String;)Ljava/lang/String;
    .registers 4
    const-string v0, "no text"
    monitor-enter p0
    :start
    invoke-virtual {p1}, Ljava/lang/String;->length()I
    move-result v0
    monitor-exit p0
    :end
    .catchall {:start .. :end} :handler
    invoke-static {v0}, Ljava/lang/String;->valueOf(I)Ljava/lang/String;
    move-result-object v0
    return-object v0

    :handler
    move-exception v1
    monitor-exit p0
    return-object v0
.end method

# The same, but the lock is not held, so monitor-exit does throw.
.method public static unbalanced(Ljava/lang/Object;Ljava/lang/String;)Ljava/lang/String;
    .registers 4
    const-string v0, "no text"
    :start
    invoke-virtual {p1}, Ljava/lang/String;->length()I
    move-result v0
    monitor-exit p0
    :end
    .catchall {:start .. :end} :handler
    return-object p1

    :handler
    return-object v0
.end method
