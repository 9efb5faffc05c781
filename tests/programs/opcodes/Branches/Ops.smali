.class LOps;
.super Ljava/lang/Object;

.method static if_eq(II)I
    .locals 2
    if-eq p0, p1, :taken
    const/4 v0, 0
    return v0
    :taken
    const/4 v0, 1
    return v0
.end method

.method static if_eqz(I)I
    .locals 2
    if-eqz p0, :taken
    const/4 v0, 0
    return v0
    :taken
    const/4 v0, 1
    return v0
.end method

.method static if_ne(II)I
    .locals 2
    if-ne p0, p1, :taken
    const/4 v0, 0
    return v0
    :taken
    const/4 v0, 1
    return v0
.end method

.method static if_nez(I)I
    .locals 2
    if-nez p0, :taken
    const/4 v0, 0
    return v0
    :taken
    const/4 v0, 1
    return v0
.end method

.method static if_lt(II)I
    .locals 2
    if-lt p0, p1, :taken
    const/4 v0, 0
    return v0
    :taken
    const/4 v0, 1
    return v0
.end method

.method static if_ltz(I)I
    .locals 2
    if-ltz p0, :taken
    const/4 v0, 0
    return v0
    :taken
    const/4 v0, 1
    return v0
.end method

.method static if_ge(II)I
    .locals 2
    if-ge p0, p1, :taken
    const/4 v0, 0
    return v0
    :taken
    const/4 v0, 1
    return v0
.end method

.method static if_gez(I)I
    .locals 2
    if-gez p0, :taken
    const/4 v0, 0
    return v0
    :taken
    const/4 v0, 1
    return v0
.end method

.method static if_gt(II)I
    .locals 2
    if-gt p0, p1, :taken
    const/4 v0, 0
    return v0
    :taken
    const/4 v0, 1
    return v0
.end method

.method static if_gtz(I)I
    .locals 2
    if-gtz p0, :taken
    const/4 v0, 0
    return v0
    :taken
    const/4 v0, 1
    return v0
.end method

.method static if_le(II)I
    .locals 2
    if-le p0, p1, :taken
    const/4 v0, 0
    return v0
    :taken
    const/4 v0, 1
    return v0
.end method

.method static if_lez(I)I
    .locals 2
    if-lez p0, :taken
    const/4 v0, 0
    return v0
    :taken
    const/4 v0, 1
    return v0
.end method

.method static cmp_long(JJ)I
    .locals 2
    cmp-long v0, p0, p2
    return v0
.end method

.method static cmp_long_if_eqz(JJ)I
    .locals 2
    cmp-long v0, p0, p2
    if-eqz v0, :taken
    const/4 v0, 0
    return v0
    :taken
    const/4 v0, 1
    return v0
.end method

.method static cmp_long_if_nez(JJ)I
    .locals 2
    cmp-long v0, p0, p2
    if-nez v0, :taken
    const/4 v0, 0
    return v0
    :taken
    const/4 v0, 1
    return v0
.end method

.method static cmp_long_if_ltz(JJ)I
    .locals 2
    cmp-long v0, p0, p2
    if-ltz v0, :taken
    const/4 v0, 0
    return v0
    :taken
    const/4 v0, 1
    return v0
.end method

.method static cmp_long_if_gez(JJ)I
    .locals 2
    cmp-long v0, p0, p2
    if-gez v0, :taken
    const/4 v0, 0
    return v0
    :taken
    const/4 v0, 1
    return v0
.end method

.method static cmp_long_if_gtz(JJ)I
    .locals 2
    cmp-long v0, p0, p2
    if-gtz v0, :taken
    const/4 v0, 0
    return v0
    :taken
    const/4 v0, 1
    return v0
.end method

.method static cmp_long_if_lez(JJ)I
    .locals 2
    cmp-long v0, p0, p2
    if-lez v0, :taken
    const/4 v0, 0
    return v0
    :taken
    const/4 v0, 1
    return v0
.end method

.method static cmpl_float(FF)I
    .locals 2
    cmpl-float v0, p0, p1
    return v0
.end method

.method static cmpl_float_if_eqz(FF)I
    .locals 2
    cmpl-float v0, p0, p1
    if-eqz v0, :taken
    const/4 v0, 0
    return v0
    :taken
    const/4 v0, 1
    return v0
.end method

.method static cmpl_float_if_nez(FF)I
    .locals 2
    cmpl-float v0, p0, p1
    if-nez v0, :taken
    const/4 v0, 0
    return v0
    :taken
    const/4 v0, 1
    return v0
.end method

.method static cmpl_float_if_ltz(FF)I
    .locals 2
    cmpl-float v0, p0, p1
    if-ltz v0, :taken
    const/4 v0, 0
    return v0
    :taken
    const/4 v0, 1
    return v0
.end method

.method static cmpl_float_if_gez(FF)I
    .locals 2
    cmpl-float v0, p0, p1
    if-gez v0, :taken
    const/4 v0, 0
    return v0
    :taken
    const/4 v0, 1
    return v0
.end method

.method static cmpl_float_if_gtz(FF)I
    .locals 2
    cmpl-float v0, p0, p1
    if-gtz v0, :taken
    const/4 v0, 0
    return v0
    :taken
    const/4 v0, 1
    return v0
.end method

.method static cmpl_float_if_lez(FF)I
    .locals 2
    cmpl-float v0, p0, p1
    if-lez v0, :taken
    const/4 v0, 0
    return v0
    :taken
    const/4 v0, 1
    return v0
.end method

.method static cmpg_float(FF)I
    .locals 2
    cmpg-float v0, p0, p1
    return v0
.end method

.method static cmpg_float_if_eqz(FF)I
    .locals 2
    cmpg-float v0, p0, p1
    if-eqz v0, :taken
    const/4 v0, 0
    return v0
    :taken
    const/4 v0, 1
    return v0
.end method

.method static cmpg_float_if_nez(FF)I
    .locals 2
    cmpg-float v0, p0, p1
    if-nez v0, :taken
    const/4 v0, 0
    return v0
    :taken
    const/4 v0, 1
    return v0
.end method

.method static cmpg_float_if_ltz(FF)I
    .locals 2
    cmpg-float v0, p0, p1
    if-ltz v0, :taken
    const/4 v0, 0
    return v0
    :taken
    const/4 v0, 1
    return v0
.end method

.method static cmpg_float_if_gez(FF)I
    .locals 2
    cmpg-float v0, p0, p1
    if-gez v0, :taken
    const/4 v0, 0
    return v0
    :taken
    const/4 v0, 1
    return v0
.end method

.method static cmpg_float_if_gtz(FF)I
    .locals 2
    cmpg-float v0, p0, p1
    if-gtz v0, :taken
    const/4 v0, 0
    return v0
    :taken
    const/4 v0, 1
    return v0
.end method

.method static cmpg_float_if_lez(FF)I
    .locals 2
    cmpg-float v0, p0, p1
    if-lez v0, :taken
    const/4 v0, 0
    return v0
    :taken
    const/4 v0, 1
    return v0
.end method

.method static cmpl_double(DD)I
    .locals 2
    cmpl-double v0, p0, p2
    return v0
.end method

.method static cmpl_double_if_eqz(DD)I
    .locals 2
    cmpl-double v0, p0, p2
    if-eqz v0, :taken
    const/4 v0, 0
    return v0
    :taken
    const/4 v0, 1
    return v0
.end method

.method static cmpl_double_if_nez(DD)I
    .locals 2
    cmpl-double v0, p0, p2
    if-nez v0, :taken
    const/4 v0, 0
    return v0
    :taken
    const/4 v0, 1
    return v0
.end method

.method static cmpl_double_if_ltz(DD)I
    .locals 2
    cmpl-double v0, p0, p2
    if-ltz v0, :taken
    const/4 v0, 0
    return v0
    :taken
    const/4 v0, 1
    return v0
.end method

.method static cmpl_double_if_gez(DD)I
    .locals 2
    cmpl-double v0, p0, p2
    if-gez v0, :taken
    const/4 v0, 0
    return v0
    :taken
    const/4 v0, 1
    return v0
.end method

.method static cmpl_double_if_gtz(DD)I
    .locals 2
    cmpl-double v0, p0, p2
    if-gtz v0, :taken
    const/4 v0, 0
    return v0
    :taken
    const/4 v0, 1
    return v0
.end method

.method static cmpl_double_if_lez(DD)I
    .locals 2
    cmpl-double v0, p0, p2
    if-lez v0, :taken
    const/4 v0, 0
    return v0
    :taken
    const/4 v0, 1
    return v0
.end method

.method static cmpg_double(DD)I
    .locals 2
    cmpg-double v0, p0, p2
    return v0
.end method

.method static cmpg_double_if_eqz(DD)I
    .locals 2
    cmpg-double v0, p0, p2
    if-eqz v0, :taken
    const/4 v0, 0
    return v0
    :taken
    const/4 v0, 1
    return v0
.end method

.method static cmpg_double_if_nez(DD)I
    .locals 2
    cmpg-double v0, p0, p2
    if-nez v0, :taken
    const/4 v0, 0
    return v0
    :taken
    const/4 v0, 1
    return v0
.end method

.method static cmpg_double_if_ltz(DD)I
    .locals 2
    cmpg-double v0, p0, p2
    if-ltz v0, :taken
    const/4 v0, 0
    return v0
    :taken
    const/4 v0, 1
    return v0
.end method

.method static cmpg_double_if_gez(DD)I
    .locals 2
    cmpg-double v0, p0, p2
    if-gez v0, :taken
    const/4 v0, 0
    return v0
    :taken
    const/4 v0, 1
    return v0
.end method

.method static cmpg_double_if_gtz(DD)I
    .locals 2
    cmpg-double v0, p0, p2
    if-gtz v0, :taken
    const/4 v0, 0
    return v0
    :taken
    const/4 v0, 1
    return v0
.end method

.method static cmpg_double_if_lez(DD)I
    .locals 2
    cmpg-double v0, p0, p2
    if-lez v0, :taken
    const/4 v0, 0
    return v0
    :taken
    const/4 v0, 1
    return v0
.end method
