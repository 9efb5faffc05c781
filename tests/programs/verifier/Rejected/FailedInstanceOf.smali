.class public LFailedInstanceOf;
.super Ljava/lang/Object;

.method public static run(Ljava/lang/Object;)Ljava/lang/String;
    .registers 2
    instance-of v0, p0, Ljava/lang/String;
    if-nez v0, :passed
    return-object p0
    :passed
    return-object p0
.end method
