.class public LOfReferences;
.super Ljava/lang/Object;

.method public static run([Ljava/lang/Object;)V
    .registers 1
    fill-array-data p0, :table
    return-void
    :table
    .array-data 4
    0x1
    .end array-data
.end method
