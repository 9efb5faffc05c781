.class public LNotAnArrayType;
.super Ljava/lang/Object;

.method public static run(I)V
    .registers 1
    filled-new-array {p0}, Ljava/lang/String;
    return-void
.end method
