# const-method-handle of each kind and const-method-type, which javac never emits.
#> 7
#> 42
#> 5
#> 3
#> 9
#> (int,String[])long
#> true
#> java.lang.NoSuchMethodError
.class public LConstants;
.super Ljava/lang/Object;

.field static shared:I
.field own:I

.method constructor <init>()V
    .registers 1
    invoke-direct {p0}, Ljava/lang/Object;-><init>()V
    return-void
.end method

.method private hidden()I
    .registers 2
    const/16 v0, 9
    return v0
.end method

.method static print(Ljava/lang/Object;)V
    .registers 2
    sget-object v0, Ljava/lang/System;->out:Ljava/io/PrintStream;
    invoke-virtual {v0, p0}, Ljava/io/PrintStream;->println(Ljava/lang/Object;)V
    return-void
.end method

.method static type()Ljava/lang/invoke/MethodType;
    .registers 1
    const-method-type v0, (I[Ljava/lang/String;)J
    return-object v0
.end method

.method public static main([Ljava/lang/String;)V
    .registers 5
    const-method-handle v0, static-put@LConstants;->shared:I
    const/4 v1, 7
    invoke-polymorphic {v0, v1}, Ljava/lang/invoke/MethodHandle;->invokeExact([Ljava/lang/Object;)Ljava/lang/Object;, (I)V
    const-method-handle v0, static-get@LConstants;->shared:I
    invoke-polymorphic {v0}, Ljava/lang/invoke/MethodHandle;->invoke([Ljava/lang/Object;)Ljava/lang/Object;, ()Ljava/lang/Object;
    move-result-object v1
    const-method-handle v3, invoke-static@LConstants;->print(Ljava/lang/Object;)V
    invoke-polymorphic {v3, v1}, Ljava/lang/invoke/MethodHandle;->invokeExact([Ljava/lang/Object;)Ljava/lang/Object;, (Ljava/lang/Object;)V

    const-method-handle v0, invoke-constructor@LConstants;-><init>()V
    invoke-polymorphic {v0}, Ljava/lang/invoke/MethodHandle;->invokeExact([Ljava/lang/Object;)Ljava/lang/Object;, ()LConstants;
    move-result-object v2
    const-method-handle v0, instance-put@LConstants;->own:I
    const/16 v1, 42
    invoke-polymorphic {v0, v2, v1}, Ljava/lang/invoke/MethodHandle;->invokeExact([Ljava/lang/Object;)Ljava/lang/Object;, (LConstants;I)V
    const-method-handle v0, instance-get@LConstants;->own:I
    invoke-static {v0, v2}, LConstants;->show(Ljava/lang/invoke/MethodHandle;Ljava/lang/Object;)V

    const-method-handle v0, invoke-instance@Ljava/lang/String;->length()I
    const-string v1, "hello"
    invoke-static {v0, v1}, LConstants;->show(Ljava/lang/invoke/MethodHandle;Ljava/lang/Object;)V
    const-method-handle v0, invoke-interface@Ljava/lang/CharSequence;->length()I
    const-string v1, "abc"
    invoke-static {v0, v1}, LConstants;->show(Ljava/lang/invoke/MethodHandle;Ljava/lang/Object;)V
    const-method-handle v0, invoke-direct@LConstants;->hidden()I
    invoke-static {v0, v2}, LConstants;->show(Ljava/lang/invoke/MethodHandle;Ljava/lang/Object;)V

    invoke-static {}, LConstants;->type()Ljava/lang/invoke/MethodType;
    move-result-object v0
    invoke-static {v0}, LConstants;->print(Ljava/lang/Object;)V
    invoke-static {}, LConstants;->type()Ljava/lang/invoke/MethodType;
    move-result-object v1
    const-string v2, "true"
    if-eq v0, v1, :same
    const-string v2, "false"
    :same
    invoke-static {v2}, LConstants;->print(Ljava/lang/Object;)V

    :start
    const-method-handle v0, invoke-static@LConstants;->absent()V
    :end
    .catch Ljava/lang/LinkageError; {:start .. :end} :caught
    return-void
    :caught
    move-exception v0
    invoke-virtual {v0}, Ljava/lang/Object;->getClass()Ljava/lang/Class;
    move-result-object v0
    invoke-virtual {v0}, Ljava/lang/Class;->getName()Ljava/lang/String;
    move-result-object v0
    invoke-static {v0}, LConstants;->print(Ljava/lang/Object;)V
    return-void
.end method

.method static show(Ljava/lang/invoke/MethodHandle;Ljava/lang/Object;)V
    .registers 2
    invoke-polymorphic/range {p0 .. p1}, Ljava/lang/invoke/MethodHandle;->invoke([Ljava/lang/Object;)Ljava/lang/Object;, (Ljava/lang/Object;)Ljava/lang/Object;
    move-result-object p0
    invoke-static {p0}, LConstants;->print(Ljava/lang/Object;)V
    return-void
.end method
