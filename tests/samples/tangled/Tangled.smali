# Shapes that no compiler of Java makes, in a class whose superclass is missing.
.class public Ltangled/Tangled;
.super Landroid/app/ListActivity;

.field private static key:I
.field private static final TABLE:[Ljava/lang/String;

# As in Zelix: one loop decodes every string, and a number on the side says where to go back to.
.method static constructor <clinit>()V
    .registers 8
    const/4 v0, 0x2
    new-array v0, v0, [Ljava/lang/String;
    const-string v1, "anuts\u0027ha\u0027f\u0027treuhrsnib" #> first of a subroutine
    const/4 v2, 0x0
    goto :decode
    :second
    const-string v1, "tbdhic\u0027ha\u0027ns" #> second of it
    const/4 v2, 0x1
    :decode
    invoke-virtual {v1}, Ljava/lang/String;->toCharArray()[C
    move-result-object v3
    array-length v4, v3
    goto :test
    :trip
    aget-char v5, v3, v4
    xor-int/lit8 v5, v5, 0x7
    int-to-char v5, v5
    aput-char v5, v3, v4
    :test
    add-int/lit8 v4, v4, -0x1
    if-gez v4, :trip
    new-instance v6, Ljava/lang/String;
    move-object v7, v6
    invoke-direct {v7, v3}, Ljava/lang/String;-><init>([C)V
    aput-object v6, v0, v2
    if-eqz v2, :second
    sput-object v0, Ltangled/Tangled;->TABLE:[Ljava/lang/String;
    invoke-static {}, Ltangled/Tangled;->setUp()V
    return-void
.end method

.method static setUp()V
    .registers 1
    const/16 v0, 0x15
    sput v0, Ltangled/Tangled;->key:I
    return-void
.end method

# An instance method that makes no use of its instance.
.method private decode(Ljava/lang/String;I)Ljava/lang/Object;
    .registers 7
    invoke-virtual {p1}, Ljava/lang/String;->toCharArray()[C
    move-result-object v0
    sget v3, Ltangled/Tangled;->key:I
    xor-int/2addr v3, p2
    const/4 v1, 0x0
    # The loop ends by running off the array.
    :start
    aget-char v2, v0, v1
    xor-int/2addr v2, v3
    int-to-char v2, v2
    aput-char v2, v0, v1
    :end
    add-int/lit8 v1, v1, 0x1
    goto :start
    .catch Ljava/lang/ArrayIndexOutOfBoundsException; {:start .. :end} :done
    :done
    invoke-static {v0}, Ljava/lang/String;->valueOf([C)Ljava/lang/String;
    move-result-object v0
    return-object v0
.end method

# Two ways into one loop.
.method irreducible(I)Ljava/lang/Object;
    .registers 4
    const-string v0, "\u007fddsrcu\u007ftzs" #> irreducible
    const/4 v1, 0x3
    if-eqz p1, :b
    :a
    add-int/lit8 p1, p1, -0x1
    :b
    if-gtz p1, :a
    invoke-direct {p0, v0, v1}, Ltangled/Tangled;->decode(Ljava/lang/String;I)Ljava/lang/Object;
    move-result-object v0
    return-object v0
.end method

# As in DexGuard: a framework call that is made by reflection, and shifted away.
.method reflected()Ljava/lang/Object;
    .registers 4
    const-string v0, "android.os.Process"
    invoke-static {v0}, Ljava/lang/Class;->forName(Ljava/lang/String;)Ljava/lang/Class;
    move-result-object v0
    const-string v1, "myTid"
    const/4 v2, 0x0
    invoke-virtual {v0, v1, v2}, Ljava/lang/Class;->getMethod(Ljava/lang/String;[Ljava/lang/Class;)Ljava/lang/reflect/Method;
    move-result-object v0
    invoke-virtual {v0, v2, v2}, Ljava/lang/reflect/Method;->invoke(Ljava/lang/Object;[Ljava/lang/Object;)Ljava/lang/Object;
    move-result-object v0
    check-cast v0, Ljava/lang/Integer;
    invoke-virtual {v0}, Ljava/lang/Integer;->intValue()I
    move-result v0
    shr-int/lit8 v0, v0, 0x16
    rsub-int/lit8 v0, v0, 0x9
    const-string v1, "}re<htny}x" #> any thread
    invoke-direct {p0, v1, v0}, Ltangled/Tangled;->decode(Ljava/lang/String;I)Ljava/lang/Object;
    move-result-object v0
    return-object v0
.end method

# The activity is its own Context, and the package's name is the key.
.method byOwnContext()Ljava/lang/Object;
    .registers 3
    invoke-virtual {p0}, Ltangled/Tangled;->getPackageName()Ljava/lang/String;
    move-result-object v0
    invoke-virtual {v0}, Ljava/lang/String;->length()I
    move-result v0
    const-string v1, "umt:yutn\u007fbn" #> own context
    invoke-direct {p0, v1, v0}, Ltangled/Tangled;->decode(Ljava/lang/String;I)Ljava/lang/Object;
    move-result-object v0
    return-object v0
.end method
