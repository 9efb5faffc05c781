# Every opcode once, in numerical order. It decodes, but is not meant to verify.
.class public LOpcodes;
.super Ljava/lang/Object;

.method public static all()V
    .registers 400
    :start
    nop
    move v1, v14
    move/from16 v200, v300
    move/16 v300, v302
    move-wide v1, v14
    move-wide/from16 v200, v300
    move-wide/16 v300, v302
    move-object v1, v14
    move-object/from16 v200, v300
    move-object/16 v300, v302
    move-result v200
    move-result-wide v200
    move-result-object v200
    move-exception v200
    return-void
    return v200
    return-wide v200
    return-object v200
    const/4 v14, -8
    const/16 v200, -300
    const v200, -70000
    const/high16 v200, -0x10000
    const-wide/16 v200, -300
    const-wide/32 v200, -70000
    const-wide v200, -81985529216486895L
    const-wide/high16 v200, -0x1000000000000L
    const-string v200, "text"
    const-string/jumbo v200, "text"
    const-class v200, [I
    monitor-enter v200
    monitor-exit v200
    check-cast v200, [I
    instance-of v1, v14, [I
    array-length v1, v14
    new-instance v200, [I
    new-array v1, v14, [I
    filled-new-array {v1, v2, v3, v4, v14}, [I
    filled-new-array/range {v300 .. v306}, [I
    fill-array-data v200, :fill
    throw v200
    goto :start
    goto/16 :start
    goto/32 :start
    packed-switch v200, :packed
    sparse-switch v200, :sparse
    cmpl-float v200, v201, v202
    cmpg-float v200, v201, v202
    cmpl-double v200, v201, v202
    cmpg-double v200, v201, v202
    cmp-long v200, v201, v202
    if-eq v1, v14, :start
    if-ne v1, v14, :start
    if-lt v1, v14, :start
    if-ge v1, v14, :start
    if-gt v1, v14, :start
    if-le v1, v14, :start
    if-eqz v200, :start
    if-nez v200, :start
    if-ltz v200, :start
    if-gez v200, :start
    if-gtz v200, :start
    if-lez v200, :start
    aget v200, v201, v202
    aget-wide v200, v201, v202
    aget-object v200, v201, v202
    aget-boolean v200, v201, v202
    aget-byte v200, v201, v202
    aget-char v200, v201, v202
    aget-short v200, v201, v202
    aput v200, v201, v202
    aput-wide v200, v201, v202
    aput-object v200, v201, v202
    aput-boolean v200, v201, v202
    aput-byte v200, v201, v202
    aput-char v200, v201, v202
    aput-short v200, v201, v202
    iget v1, v14, LOpcodes;->field:I
    iget-wide v1, v14, LOpcodes;->field:I
    iget-object v1, v14, LOpcodes;->field:I
    iget-boolean v1, v14, LOpcodes;->field:I
    iget-byte v1, v14, LOpcodes;->field:I
    iget-char v1, v14, LOpcodes;->field:I
    iget-short v1, v14, LOpcodes;->field:I
    iput v1, v14, LOpcodes;->field:I
    iput-wide v1, v14, LOpcodes;->field:I
    iput-object v1, v14, LOpcodes;->field:I
    iput-boolean v1, v14, LOpcodes;->field:I
    iput-byte v1, v14, LOpcodes;->field:I
    iput-char v1, v14, LOpcodes;->field:I
    iput-short v1, v14, LOpcodes;->field:I
    sget v200, LOpcodes;->field:I
    sget-wide v200, LOpcodes;->field:I
    sget-object v200, LOpcodes;->field:I
    sget-boolean v200, LOpcodes;->field:I
    sget-byte v200, LOpcodes;->field:I
    sget-char v200, LOpcodes;->field:I
    sget-short v200, LOpcodes;->field:I
    sput v200, LOpcodes;->field:I
    sput-wide v200, LOpcodes;->field:I
    sput-object v200, LOpcodes;->field:I
    sput-boolean v200, LOpcodes;->field:I
    sput-byte v200, LOpcodes;->field:I
    sput-char v200, LOpcodes;->field:I
    sput-short v200, LOpcodes;->field:I
    invoke-virtual {v1, v2, v3, v4, v14}, LOpcodes;->all()V
    invoke-super {v1, v2, v3, v4, v14}, LOpcodes;->all()V
    invoke-direct {v1, v2, v3, v4, v14}, LOpcodes;->all()V
    invoke-static {v1, v2, v3, v4, v14}, LOpcodes;->all()V
    invoke-interface {v1, v2, v3, v4, v14}, LOpcodes;->all()V
    invoke-virtual/range {v300 .. v306}, LOpcodes;->all()V
    invoke-super/range {v300 .. v306}, LOpcodes;->all()V
    invoke-direct/range {v300 .. v306}, LOpcodes;->all()V
    invoke-static/range {v300 .. v306}, LOpcodes;->all()V
    invoke-interface/range {v300 .. v306}, LOpcodes;->all()V
    neg-int v1, v14
    not-int v1, v14
    neg-long v1, v14
    not-long v1, v14
    neg-float v1, v14
    neg-double v1, v14
    int-to-long v1, v14
    int-to-float v1, v14
    int-to-double v1, v14
    long-to-int v1, v14
    long-to-float v1, v14
    long-to-double v1, v14
    float-to-int v1, v14
    float-to-long v1, v14
    float-to-double v1, v14
    double-to-int v1, v14
    double-to-long v1, v14
    double-to-float v1, v14
    int-to-byte v1, v14
    int-to-char v1, v14
    int-to-short v1, v14
    add-int v200, v201, v202
    sub-int v200, v201, v202
    mul-int v200, v201, v202
    div-int v200, v201, v202
    rem-int v200, v201, v202
    and-int v200, v201, v202
    or-int v200, v201, v202
    xor-int v200, v201, v202
    shl-int v200, v201, v202
    shr-int v200, v201, v202
    ushr-int v200, v201, v202
    add-long v200, v201, v202
    sub-long v200, v201, v202
    mul-long v200, v201, v202
    div-long v200, v201, v202
    rem-long v200, v201, v202
    and-long v200, v201, v202
    or-long v200, v201, v202
    xor-long v200, v201, v202
    shl-long v200, v201, v202
    shr-long v200, v201, v202
    ushr-long v200, v201, v202
    add-float v200, v201, v202
    sub-float v200, v201, v202
    mul-float v200, v201, v202
    div-float v200, v201, v202
    rem-float v200, v201, v202
    add-double v200, v201, v202
    sub-double v200, v201, v202
    mul-double v200, v201, v202
    div-double v200, v201, v202
    rem-double v200, v201, v202
    add-int/2addr v1, v14
    sub-int/2addr v1, v14
    mul-int/2addr v1, v14
    div-int/2addr v1, v14
    rem-int/2addr v1, v14
    and-int/2addr v1, v14
    or-int/2addr v1, v14
    xor-int/2addr v1, v14
    shl-int/2addr v1, v14
    shr-int/2addr v1, v14
    ushr-int/2addr v1, v14
    add-long/2addr v1, v14
    sub-long/2addr v1, v14
    mul-long/2addr v1, v14
    div-long/2addr v1, v14
    rem-long/2addr v1, v14
    and-long/2addr v1, v14
    or-long/2addr v1, v14
    xor-long/2addr v1, v14
    shl-long/2addr v1, v14
    shr-long/2addr v1, v14
    ushr-long/2addr v1, v14
    add-float/2addr v1, v14
    sub-float/2addr v1, v14
    mul-float/2addr v1, v14
    div-float/2addr v1, v14
    rem-float/2addr v1, v14
    add-double/2addr v1, v14
    sub-double/2addr v1, v14
    mul-double/2addr v1, v14
    div-double/2addr v1, v14
    rem-double/2addr v1, v14
    add-int/lit16 v1, v14, -300
    rsub-int v1, v14, -300
    mul-int/lit16 v1, v14, -300
    div-int/lit16 v1, v14, -300
    rem-int/lit16 v1, v14, -300
    and-int/lit16 v1, v14, -300
    or-int/lit16 v1, v14, -300
    xor-int/lit16 v1, v14, -300
    add-int/lit8 v200, v201, -100
    rsub-int/lit8 v200, v201, -100
    mul-int/lit8 v200, v201, -100
    div-int/lit8 v200, v201, -100
    rem-int/lit8 v200, v201, -100
    and-int/lit8 v200, v201, -100
    or-int/lit8 v200, v201, -100
    xor-int/lit8 v200, v201, -100
    shl-int/lit8 v200, v201, -100
    shr-int/lit8 v200, v201, -100
    ushr-int/lit8 v200, v201, -100
    invoke-polymorphic {v1, v2, v3, v4, v14}, Ljava/lang/invoke/MethodHandle;->invoke([Ljava/lang/Object;)Ljava/lang/Object;, (IJ)V
    invoke-polymorphic/range {v300 .. v306}, Ljava/lang/invoke/MethodHandle;->invoke([Ljava/lang/Object;)Ljava/lang/Object;, (IJ)V
    invoke-custom {v1, v2, v3, v4, v14}, call_site_0("name", (IJ)V, 7)@LOpcodes;->all()V
    invoke-custom/range {v300 .. v306}, call_site_0("name", (IJ)V, 7)@LOpcodes;->all()V
    const-method-handle v200, invoke-static@LOpcodes;->all()V
    const-method-type v200, (IJ)V

    :fill
    .array-data 2
        -1 2 3
    .end array-data
    :packed
    .packed-switch -1
        :start
        :start
    .end packed-switch
    :sparse
    .sparse-switch
        -5 -> :start
        9 -> :start
    .end sparse-switch
.end method
