.class LOps;
.super Ljava/lang/Object;

# A loop with two entries.
.method static irreducible(I[I)I
    .locals 3
    const/4 v0, 1
    const/4 v2, 0
    and-int/lit8 v1, p0, 1
    if-nez v1, :second
    :first
    aget v1, p1, v2
    add-int/2addr v0, v1
    add-int/lit8 p0, p0, -1
    if-lez p0, :done
    :second
    mul-int/lit8 v0, v0, 3
    add-int/lit8 p0, p0, -1
    if-gtz p0, :first
    :done
    return v0
.end method

# Tables between instructions, with keys at both ends of the range, backward targets and no targets.
.method static payloads(I[I)I
    .locals 1
    goto :start
    :one
    const/4 v0, 1
    return v0
    :data
    .array-data 4
        42
    .end array-data
    :start
    packed-switch p0, :packed
    sparse-switch p0, :sparse
    packed-switch p0, :empty
    goto :five
    :packed
    .packed-switch 0x7ffffffe
        :one
        :two
    .end packed-switch
    :two
    const/4 v0, 2
    return v0
    :sparse
    .sparse-switch
        -0x80000000 -> :three
        -1 -> :fill
        1000 -> :four
    .end sparse-switch
    :empty
    .packed-switch 0
    .end packed-switch
    :three
    const/4 v0, 3
    return v0
    :four
    const/4 v0, 4
    return v0
    :fill
    fill-array-data p1, :data
    const/4 v0, 0
    aget v0, p1, v0
    return v0
    :five
    const/4 v0, 5
    return v0
.end method

.method static gotos(I)I
    .locals 0
    goto/32 :first
    :third
    add-int/lit8 p0, p0, -3
    if-eqz p0, :next
    :next
    return p0
    :second
    mul-int/lit8 p0, p0, 2
    goto/32 :third
    :first
    add-int/lit8 p0, p0, 1
    goto/16 :second
.end method

# The only back edge is an exception's, and the handler is also entered by falling into it.
.method static handlerLoop(II)I
    .locals 3
    const/4 v0, -1
    :again
    add-int/lit8 v0, v0, 1
    const/4 v1, 0
    if-lt v0, p0, :divide
    const/4 v1, 1
    :divide
    div-int v2, p1, v1
    :end
    .catchall {:divide .. :end} :again
    mul-int/lit8 v0, v0, 10
    add-int/2addr v0, v2
    return v0
.end method

# The first instruction is the head of a loop.
.method static entryLoop(I)I
    .locals 0
    :loop
    add-int/lit8 p0, p0, -7
    if-gtz p0, :loop
    return p0
.end method
