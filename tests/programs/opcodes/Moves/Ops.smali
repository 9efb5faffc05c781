.class LOps;
.super Ljava/lang/Object;

.method static far(IJLjava/lang/String;)J
    .registers 1000
    move/16 v300, p0
    move-wide/16 v400, p1
    move-object/16 v500, p3
    move/from16 v15, v300
    move-wide/from16 v13, v400
    move-object/from16 v12, v500
    move v0, v15
    move-wide v2, v13
    move-object v4, v12
    nop
    invoke-virtual/range {v500 .. v500}, Ljava/lang/String;->length()I
    move-result v255
    if-nez v4, :sum
    const/16 v255, -1
    :sum
    add-int v0, v0, v255
    int-to-long v0, v0
    add-long v254, v0, v2
    return-wide v254
.end method

# Each result overlaps its operand by one register.
.method static overlapping(J)J
    .locals 4
    move-wide v0, p0
    move-wide v1, v0
    move-wide v0, v1
    long-to-int v1, v0
    int-to-long v0, v1
    neg-long v1, v0
    add-long v2, v1, p0
    return-wide v2
.end method

# The two values change places on the back edge.
.method static swap(III)I
    .locals 1
    :loop
    if-eqz p2, :done
    move v0, p0
    move p0, p1
    move p1, v0
    add-int/lit8 p2, p2, -1
    goto :loop
    :done
    sub-int/2addr p0, p1
    return p0
.end method

.method static constants()J
    .locals 4
    const/4 v0, -8
    const/16 v1, -32768
    add-int/2addr v0, v1
    const v1, 0x12345678
    add-int/2addr v0, v1
    const/high16 v1, -0x80000000
    add-int/2addr v0, v1
    int-to-long v0, v0
    const-wide/16 v2, -32768
    add-long/2addr v0, v2
    const-wide/32 v2, -0x80000000
    add-long/2addr v0, v2
    const-wide v2, 0x123456789abcdef0L
    add-long/2addr v0, v2
    const-wide/high16 v2, -0x7fff000000000000L
    add-long/2addr v0, v2
    return-wide v0
.end method

# One constant serves as an int and a float, another as a long and a double, and a zero as null and an int.
.method static untyped(I)D
    .locals 8
    const/high16 v0, 0x3f800000
    const-wide/high16 v2, 0x4000000000000000L
    const/4 v1, 0
    if-gez p0, :merged
    const/high16 v0, 0x40000000
    const-wide/16 v2, 0
    :merged
    add-int/2addr p0, v0
    instance-of v4, v1, Ljava/lang/String;
    add-int/2addr p0, v4
    add-int/2addr p0, v1
    int-to-double v4, p0
    add-float v0, v0, v0
    add-float/2addr v0, v1
    float-to-double v6, v0
    add-double/2addr v4, v6
    add-double/2addr v4, v2
    long-to-double v6, v2
    add-double/2addr v4, v6
    return-wide v4
.end method
