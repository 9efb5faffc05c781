.class abstract final LContradiction;
.super Ljava/lang/Object;
