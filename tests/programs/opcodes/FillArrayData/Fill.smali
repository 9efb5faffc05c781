.class public LFill;
.super Ljava/lang/Object;

.method public static fill([Z)V
    .registers 1
    fill-array-data p0, :table
    return-void
    :table
    .array-data 1
    0x1t
    0x0t
    0x1t
    .end array-data
.end method

.method public static fill([B)V
    .registers 1
    fill-array-data p0, :table
    return-void
    :table
    .array-data 1
    0x1t
    -0x2t
    0x3t
    .end array-data
.end method

.method public static fill([C)V
    .registers 1
    fill-array-data p0, :table
    return-void
    :table
    .array-data 2
    0x68s
    0x69s
    .end array-data
.end method

.method public static fill([S)V
    .registers 1
    fill-array-data p0, :table
    return-void
    :table
    .array-data 2
    -0x1s
    0x100s
    .end array-data
.end method

.method public static fill([I)V
    .registers 1
    fill-array-data p0, :table
    return-void
    :table
    .array-data 4
    0x1
    0x2
    -0x3
    .end array-data
.end method

.method public static fill([F)V
    .registers 1
    fill-array-data p0, :table
    return-void
    :table
    .array-data 4
    1.5f
    -0.0f
    .end array-data
.end method

.method public static fill([J)V
    .registers 1
    fill-array-data p0, :table
    return-void
    :table
    .array-data 8
    0x100000002L
    -0x1L
    .end array-data
.end method

.method public static fill([D)V
    .registers 1
    fill-array-data p0, :table
    return-void
    :table
    .array-data 8
    0.1
    -2.0
    .end array-data
.end method

.method public static nothing([I)V
    .registers 1
    fill-array-data p0, :table
    return-void
    :table
    .array-data 4
    .end array-data
.end method

# The table is in the middle of the method, before its use.
.method public static behind([I)V
    .registers 1
    goto :code
    :table
    .array-data 4
    0x9
    .end array-data
    :code
    fill-array-data p0, :table
    return-void
.end method
