# A store keeps only the low bits, also when the value never reaches memory. javac narrows before each store, so only
# hand-written code shows this.
#! compiled: ->throughField( ->runningSum( ->sumInOneElement(
.class public LNarrowStores;
.super Ljava/lang/Object;

.field small:B

.method constructor <init>()V
    .registers 1
    invoke-direct {p0}, Ljava/lang/Object;-><init>()V
    return-void
.end method

# The object is taken apart. The branch keeps the store from being forwarded before that.
.method static throughField(I)I
    .registers 3
    new-instance v0, LNarrowStores;
    invoke-direct {v0}, LNarrowStores;-><init>()V
    and-int/lit8 v1, p0, 1
    if-eqz v1, :read
    iput-byte p0, v0, LNarrowStores;->small:B
    :read
    iget-byte v1, v0, LNarrowStores;->small:B
    return v1
.end method

# The element that one trip writes stays in a register for the next.
.method static runningSum([B)I
    .registers 5
    const/4 v0, 1
    const/4 v3, 0
    :test
    array-length v1, p0
    if-ge v0, v1, :done
    add-int/lit8 v1, v0, -1
    aget-byte v2, p0, v1
    add-int/2addr v3, v2
    add-int/lit8 v2, v2, 100
    aput-byte v2, p0, v0
    add-int/lit8 v0, v0, 1
    goto :test
    :done
    return v3
.end method

# The element that every trip reads and writes stays in a register.
.method static sumInOneElement([BI)I
    .registers 5
    const/4 v0, 0
    const/4 v2, 0
    aput-byte v0, p0, v0
    :test
    if-lez p1, :done
    aget-byte v1, p0, v0
    add-int/2addr v2, v1
    add-int/lit8 v1, v1, 100
    aput-byte v1, p0, v0
    add-int/lit8 p1, p1, -1
    goto :test
    :done
    return v2
.end method

.method public static main([Ljava/lang/String;)V
    .registers 7
    const/16 v0, 4
    new-array v4, v0, [B
    const/4 v0, 0
    :again
    mul-int/lit16 v1, v0, 1001
    invoke-static {v1}, LNarrowStores;->throughField(I)I
    move-result v2
    invoke-static {v4}, LNarrowStores;->runningSum([B)I
    move-result v3
    const/4 v5, 4
    new-array v1, v5, [B
    invoke-static {v1, v5}, LNarrowStores;->sumInOneElement([BI)I
    move-result v5
    add-int/lit8 v0, v0, 1
    const/16 v1, 100
    if-lt v0, v1, :again
    sget-object v0, Ljava/lang/System;->out:Ljava/io/PrintStream;
    # 99,099 is 0x1831b.
    invoke-virtual {v0, v2}, Ljava/io/PrintStream;->println(I)V #> 27
    # 0, 100 and -56.
    invoke-virtual {v0, v3}, Ljava/io/PrintStream;->println(I)V #> 44
    # 0, 100, -56 and 44.
    invoke-virtual {v0, v5}, Ljava/io/PrintStream;->println(I)V #> 88
    return-void
.end method
