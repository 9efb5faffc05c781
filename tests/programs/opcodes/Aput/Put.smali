.class public LPut;
.super Ljava/lang/Object;

.method public static put([III)V
    .registers 3
    aput p2, p0, p1
    return-void
.end method

.method public static put([FIF)V
    .registers 3
    aput p2, p0, p1
    return-void
.end method

.method public static put([JIJ)V
    .registers 4
    aput-wide p2, p0, p1
    return-void
.end method

.method public static put([DID)V
    .registers 4
    aput-wide p2, p0, p1
    return-void
.end method

.method public static put([ZII)V
    .registers 3
    aput-boolean p2, p0, p1
    return-void
.end method

.method public static put([BII)V
    .registers 3
    aput-byte p2, p0, p1
    return-void
.end method

.method public static put([CII)V
    .registers 3
    aput-char p2, p0, p1
    return-void
.end method

.method public static put([SII)V
    .registers 3
    aput-short p2, p0, p1
    return-void
.end method

.method public static put([Ljava/lang/Object;ILjava/lang/Object;)V
    .registers 3
    aput-object p2, p0, p1
    return-void
.end method

# A constant takes its type from the array.
.method public static constant([F)V
    .registers 3
    const/high16 v0, 0x40400000
    const/4 v1, 0
    aput v0, p0, v1
    return-void
.end method
