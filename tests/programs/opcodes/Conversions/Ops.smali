.class LOps;
.super Ljava/lang/Object;

.method static neg_int(I)I
    .locals 2
    neg-int v0, p0
    return v0
.end method

.method static not_int(I)I
    .locals 2
    not-int v0, p0
    return v0
.end method

.method static int_to_long(I)J
    .locals 2
    int-to-long v0, p0
    return-wide v0
.end method

.method static int_to_float(I)F
    .locals 2
    int-to-float v0, p0
    return v0
.end method

.method static int_to_double(I)D
    .locals 2
    int-to-double v0, p0
    return-wide v0
.end method

.method static neg_long(J)J
    .locals 2
    neg-long v0, p0
    return-wide v0
.end method

.method static not_long(J)J
    .locals 2
    not-long v0, p0
    return-wide v0
.end method

.method static long_to_int(J)I
    .locals 2
    long-to-int v0, p0
    return v0
.end method

.method static long_to_float(J)F
    .locals 2
    long-to-float v0, p0
    return v0
.end method

.method static long_to_double(J)D
    .locals 2
    long-to-double v0, p0
    return-wide v0
.end method

.method static neg_float(F)F
    .locals 2
    neg-float v0, p0
    return v0
.end method

.method static float_to_int(F)I
    .locals 2
    float-to-int v0, p0
    return v0
.end method

.method static float_to_long(F)J
    .locals 2
    float-to-long v0, p0
    return-wide v0
.end method

.method static float_to_double(F)D
    .locals 2
    float-to-double v0, p0
    return-wide v0
.end method

.method static neg_double(D)D
    .locals 2
    neg-double v0, p0
    return-wide v0
.end method

.method static double_to_int(D)I
    .locals 2
    double-to-int v0, p0
    return v0
.end method

.method static double_to_long(D)J
    .locals 2
    double-to-long v0, p0
    return-wide v0
.end method

.method static double_to_float(D)F
    .locals 2
    double-to-float v0, p0
    return v0
.end method

.method static int_to_byte(I)I
    .locals 2
    int-to-byte v0, p0
    return v0
.end method

.method static int_to_char(I)I
    .locals 2
    int-to-char v0, p0
    return v0
.end method

.method static int_to_short(I)I
    .locals 2
    int-to-short v0, p0
    return v0
.end method
