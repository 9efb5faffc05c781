.class LOps;
.super Ljava/lang/Object;

.method static add_int(II)I
    .locals 2
    add-int v0, p0, p1
    return v0
.end method

.method static add_int_2addr(II)I
    .locals 2
    add-int/2addr p0, p1
    return p0
.end method

.method static sub_int(II)I
    .locals 2
    sub-int v0, p0, p1
    return v0
.end method

.method static sub_int_2addr(II)I
    .locals 2
    sub-int/2addr p0, p1
    return p0
.end method

.method static mul_int(II)I
    .locals 2
    mul-int v0, p0, p1
    return v0
.end method

.method static mul_int_2addr(II)I
    .locals 2
    mul-int/2addr p0, p1
    return p0
.end method

.method static div_int(II)I
    .locals 2
    div-int v0, p0, p1
    return v0
.end method

.method static div_int_2addr(II)I
    .locals 2
    div-int/2addr p0, p1
    return p0
.end method

.method static rem_int(II)I
    .locals 2
    rem-int v0, p0, p1
    return v0
.end method

.method static rem_int_2addr(II)I
    .locals 2
    rem-int/2addr p0, p1
    return p0
.end method

.method static and_int(II)I
    .locals 2
    and-int v0, p0, p1
    return v0
.end method

.method static and_int_2addr(II)I
    .locals 2
    and-int/2addr p0, p1
    return p0
.end method

.method static or_int(II)I
    .locals 2
    or-int v0, p0, p1
    return v0
.end method

.method static or_int_2addr(II)I
    .locals 2
    or-int/2addr p0, p1
    return p0
.end method

.method static xor_int(II)I
    .locals 2
    xor-int v0, p0, p1
    return v0
.end method

.method static xor_int_2addr(II)I
    .locals 2
    xor-int/2addr p0, p1
    return p0
.end method

.method static shl_int(II)I
    .locals 2
    shl-int v0, p0, p1
    return v0
.end method

.method static shl_int_2addr(II)I
    .locals 2
    shl-int/2addr p0, p1
    return p0
.end method

.method static shr_int(II)I
    .locals 2
    shr-int v0, p0, p1
    return v0
.end method

.method static shr_int_2addr(II)I
    .locals 2
    shr-int/2addr p0, p1
    return p0
.end method

.method static ushr_int(II)I
    .locals 2
    ushr-int v0, p0, p1
    return v0
.end method

.method static ushr_int_2addr(II)I
    .locals 2
    ushr-int/2addr p0, p1
    return p0
.end method

.method static add_long(JJ)J
    .locals 2
    add-long v0, p0, p2
    return-wide v0
.end method

.method static add_long_2addr(JJ)J
    .locals 2
    add-long/2addr p0, p2
    return-wide p0
.end method

.method static sub_long(JJ)J
    .locals 2
    sub-long v0, p0, p2
    return-wide v0
.end method

.method static sub_long_2addr(JJ)J
    .locals 2
    sub-long/2addr p0, p2
    return-wide p0
.end method

.method static mul_long(JJ)J
    .locals 2
    mul-long v0, p0, p2
    return-wide v0
.end method

.method static mul_long_2addr(JJ)J
    .locals 2
    mul-long/2addr p0, p2
    return-wide p0
.end method

.method static div_long(JJ)J
    .locals 2
    div-long v0, p0, p2
    return-wide v0
.end method

.method static div_long_2addr(JJ)J
    .locals 2
    div-long/2addr p0, p2
    return-wide p0
.end method

.method static rem_long(JJ)J
    .locals 2
    rem-long v0, p0, p2
    return-wide v0
.end method

.method static rem_long_2addr(JJ)J
    .locals 2
    rem-long/2addr p0, p2
    return-wide p0
.end method

.method static and_long(JJ)J
    .locals 2
    and-long v0, p0, p2
    return-wide v0
.end method

.method static and_long_2addr(JJ)J
    .locals 2
    and-long/2addr p0, p2
    return-wide p0
.end method

.method static or_long(JJ)J
    .locals 2
    or-long v0, p0, p2
    return-wide v0
.end method

.method static or_long_2addr(JJ)J
    .locals 2
    or-long/2addr p0, p2
    return-wide p0
.end method

.method static xor_long(JJ)J
    .locals 2
    xor-long v0, p0, p2
    return-wide v0
.end method

.method static xor_long_2addr(JJ)J
    .locals 2
    xor-long/2addr p0, p2
    return-wide p0
.end method

.method static shl_long(JI)J
    .locals 2
    shl-long v0, p0, p2
    return-wide v0
.end method

.method static shl_long_2addr(JI)J
    .locals 2
    shl-long/2addr p0, p2
    return-wide p0
.end method

.method static shr_long(JI)J
    .locals 2
    shr-long v0, p0, p2
    return-wide v0
.end method

.method static shr_long_2addr(JI)J
    .locals 2
    shr-long/2addr p0, p2
    return-wide p0
.end method

.method static ushr_long(JI)J
    .locals 2
    ushr-long v0, p0, p2
    return-wide v0
.end method

.method static ushr_long_2addr(JI)J
    .locals 2
    ushr-long/2addr p0, p2
    return-wide p0
.end method

.method static add_float(FF)F
    .locals 2
    add-float v0, p0, p1
    return v0
.end method

.method static add_float_2addr(FF)F
    .locals 2
    add-float/2addr p0, p1
    return p0
.end method

.method static sub_float(FF)F
    .locals 2
    sub-float v0, p0, p1
    return v0
.end method

.method static sub_float_2addr(FF)F
    .locals 2
    sub-float/2addr p0, p1
    return p0
.end method

.method static mul_float(FF)F
    .locals 2
    mul-float v0, p0, p1
    return v0
.end method

.method static mul_float_2addr(FF)F
    .locals 2
    mul-float/2addr p0, p1
    return p0
.end method

.method static div_float(FF)F
    .locals 2
    div-float v0, p0, p1
    return v0
.end method

.method static div_float_2addr(FF)F
    .locals 2
    div-float/2addr p0, p1
    return p0
.end method

.method static rem_float(FF)F
    .locals 2
    rem-float v0, p0, p1
    return v0
.end method

.method static rem_float_2addr(FF)F
    .locals 2
    rem-float/2addr p0, p1
    return p0
.end method

.method static add_double(DD)D
    .locals 2
    add-double v0, p0, p2
    return-wide v0
.end method

.method static add_double_2addr(DD)D
    .locals 2
    add-double/2addr p0, p2
    return-wide p0
.end method

.method static sub_double(DD)D
    .locals 2
    sub-double v0, p0, p2
    return-wide v0
.end method

.method static sub_double_2addr(DD)D
    .locals 2
    sub-double/2addr p0, p2
    return-wide p0
.end method

.method static mul_double(DD)D
    .locals 2
    mul-double v0, p0, p2
    return-wide v0
.end method

.method static mul_double_2addr(DD)D
    .locals 2
    mul-double/2addr p0, p2
    return-wide p0
.end method

.method static div_double(DD)D
    .locals 2
    div-double v0, p0, p2
    return-wide v0
.end method

.method static div_double_2addr(DD)D
    .locals 2
    div-double/2addr p0, p2
    return-wide p0
.end method

.method static rem_double(DD)D
    .locals 2
    rem-double v0, p0, p2
    return-wide v0
.end method

.method static rem_double_2addr(DD)D
    .locals 2
    rem-double/2addr p0, p2
    return-wide p0
.end method

.method static add_int_lit8_m128(I)I
    .locals 2
    add-int/lit8 v0, p0, -128
    return v0
.end method

.method static add_int_lit8_m1(I)I
    .locals 2
    add-int/lit8 v0, p0, -1
    return v0
.end method

.method static add_int_lit8_33(I)I
    .locals 2
    add-int/lit8 v0, p0, 33
    return v0
.end method

.method static rsub_int_lit8_m128(I)I
    .locals 2
    rsub-int/lit8 v0, p0, -128
    return v0
.end method

.method static rsub_int_lit8_m1(I)I
    .locals 2
    rsub-int/lit8 v0, p0, -1
    return v0
.end method

.method static rsub_int_lit8_33(I)I
    .locals 2
    rsub-int/lit8 v0, p0, 33
    return v0
.end method

.method static mul_int_lit8_m128(I)I
    .locals 2
    mul-int/lit8 v0, p0, -128
    return v0
.end method

.method static mul_int_lit8_m1(I)I
    .locals 2
    mul-int/lit8 v0, p0, -1
    return v0
.end method

.method static mul_int_lit8_33(I)I
    .locals 2
    mul-int/lit8 v0, p0, 33
    return v0
.end method

.method static div_int_lit8_m128(I)I
    .locals 2
    div-int/lit8 v0, p0, -128
    return v0
.end method

.method static div_int_lit8_m1(I)I
    .locals 2
    div-int/lit8 v0, p0, -1
    return v0
.end method

.method static div_int_lit8_33(I)I
    .locals 2
    div-int/lit8 v0, p0, 33
    return v0
.end method

.method static rem_int_lit8_m128(I)I
    .locals 2
    rem-int/lit8 v0, p0, -128
    return v0
.end method

.method static rem_int_lit8_m1(I)I
    .locals 2
    rem-int/lit8 v0, p0, -1
    return v0
.end method

.method static rem_int_lit8_33(I)I
    .locals 2
    rem-int/lit8 v0, p0, 33
    return v0
.end method

.method static and_int_lit8_m128(I)I
    .locals 2
    and-int/lit8 v0, p0, -128
    return v0
.end method

.method static and_int_lit8_m1(I)I
    .locals 2
    and-int/lit8 v0, p0, -1
    return v0
.end method

.method static and_int_lit8_33(I)I
    .locals 2
    and-int/lit8 v0, p0, 33
    return v0
.end method

.method static or_int_lit8_m128(I)I
    .locals 2
    or-int/lit8 v0, p0, -128
    return v0
.end method

.method static or_int_lit8_m1(I)I
    .locals 2
    or-int/lit8 v0, p0, -1
    return v0
.end method

.method static or_int_lit8_33(I)I
    .locals 2
    or-int/lit8 v0, p0, 33
    return v0
.end method

.method static xor_int_lit8_m128(I)I
    .locals 2
    xor-int/lit8 v0, p0, -128
    return v0
.end method

.method static xor_int_lit8_m1(I)I
    .locals 2
    xor-int/lit8 v0, p0, -1
    return v0
.end method

.method static xor_int_lit8_33(I)I
    .locals 2
    xor-int/lit8 v0, p0, 33
    return v0
.end method

.method static shl_int_lit8_m128(I)I
    .locals 2
    shl-int/lit8 v0, p0, -128
    return v0
.end method

.method static shl_int_lit8_m1(I)I
    .locals 2
    shl-int/lit8 v0, p0, -1
    return v0
.end method

.method static shl_int_lit8_33(I)I
    .locals 2
    shl-int/lit8 v0, p0, 33
    return v0
.end method

.method static shr_int_lit8_m128(I)I
    .locals 2
    shr-int/lit8 v0, p0, -128
    return v0
.end method

.method static shr_int_lit8_m1(I)I
    .locals 2
    shr-int/lit8 v0, p0, -1
    return v0
.end method

.method static shr_int_lit8_33(I)I
    .locals 2
    shr-int/lit8 v0, p0, 33
    return v0
.end method

.method static ushr_int_lit8_m128(I)I
    .locals 2
    ushr-int/lit8 v0, p0, -128
    return v0
.end method

.method static ushr_int_lit8_m1(I)I
    .locals 2
    ushr-int/lit8 v0, p0, -1
    return v0
.end method

.method static ushr_int_lit8_33(I)I
    .locals 2
    ushr-int/lit8 v0, p0, 33
    return v0
.end method

.method static add_int_lit16_m32768(I)I
    .locals 2
    add-int/lit16 v0, p0, -32768
    return v0
.end method

.method static add_int_lit16_32767(I)I
    .locals 2
    add-int/lit16 v0, p0, 32767
    return v0
.end method

.method static rsub_int_m32768(I)I
    .locals 2
    rsub-int v0, p0, -32768
    return v0
.end method

.method static rsub_int_32767(I)I
    .locals 2
    rsub-int v0, p0, 32767
    return v0
.end method

.method static mul_int_lit16_m32768(I)I
    .locals 2
    mul-int/lit16 v0, p0, -32768
    return v0
.end method

.method static mul_int_lit16_32767(I)I
    .locals 2
    mul-int/lit16 v0, p0, 32767
    return v0
.end method

.method static div_int_lit16_m32768(I)I
    .locals 2
    div-int/lit16 v0, p0, -32768
    return v0
.end method

.method static div_int_lit16_32767(I)I
    .locals 2
    div-int/lit16 v0, p0, 32767
    return v0
.end method

.method static rem_int_lit16_m32768(I)I
    .locals 2
    rem-int/lit16 v0, p0, -32768
    return v0
.end method

.method static rem_int_lit16_32767(I)I
    .locals 2
    rem-int/lit16 v0, p0, 32767
    return v0
.end method

.method static and_int_lit16_m32768(I)I
    .locals 2
    and-int/lit16 v0, p0, -32768
    return v0
.end method

.method static and_int_lit16_32767(I)I
    .locals 2
    and-int/lit16 v0, p0, 32767
    return v0
.end method

.method static or_int_lit16_m32768(I)I
    .locals 2
    or-int/lit16 v0, p0, -32768
    return v0
.end method

.method static or_int_lit16_32767(I)I
    .locals 2
    or-int/lit16 v0, p0, 32767
    return v0
.end method

.method static xor_int_lit16_m32768(I)I
    .locals 2
    xor-int/lit16 v0, p0, -32768
    return v0
.end method

.method static xor_int_lit16_32767(I)I
    .locals 2
    xor-int/lit16 v0, p0, 32767
    return v0
.end method
