.class LOrphan;
.super LMissing;
