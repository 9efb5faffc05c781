.class public LMake;
.super Ljava/lang/Object;

.method public static none()[I
    .registers 1
    filled-new-array {}, [I
    move-result-object v0
    return-object v0
.end method

.method public static five(IIIII)[I
    .registers 5
    filled-new-array {p4, p0, p3, p1, p2}, [I
    move-result-object v0
    return-object v0
.end method

.method public static range(IIIIII)[I
    .registers 6
    filled-new-array/range {p0 .. p5}, [I
    move-result-object v0
    return-object v0
.end method

.method public static floats(F)[F
    .registers 2
    const/high16 v0, 0x40000000
    filled-new-array {p0, v0}, [F
    move-result-object v0
    return-object v0
.end method

.method public static booleans(II)[Z
    .registers 2
    filled-new-array {p0, p1}, [Z
    move-result-object v0
    return-object v0
.end method

.method public static bytes(II)[B
    .registers 2
    filled-new-array {p0, p1}, [B
    move-result-object v0
    return-object v0
.end method

.method public static chars(II)[C
    .registers 2
    filled-new-array {p0, p1}, [C
    move-result-object v0
    return-object v0
.end method

.method public static shorts(II)[S
    .registers 2
    filled-new-array {p0, p1}, [S
    move-result-object v0
    return-object v0
.end method

.method public static strings(Ljava/lang/String;Ljava/lang/String;)[Ljava/lang/Object;
    .registers 3
    const/4 v0, 0
    filled-new-array {p1, v0, p0}, [Ljava/lang/String;
    move-result-object v0
    return-object v0
.end method

.method public static rows([I)[Ljava/lang/Object;
    .registers 1
    filled-new-array {p0, p0}, [[I
    move-result-object v0
    return-object v0
.end method

# No register receives the array.
.method public static ignored(I)I
    .registers 1
    filled-new-array {p0}, [I
    return p0
.end method

.method public static lazy()[Ljava/lang/Object;
    .registers 1
    filled-new-array {}, [LMain$Lazy;
    move-result-object v0
    return-object v0
.end method

.method public static missing()[Ljava/lang/Object;
    .registers 1
    filled-new-array {}, [LMissing;
    move-result-object v0
    return-object v0
.end method
