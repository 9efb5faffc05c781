# R8 drops trivial constructors: an ancestor's <init> may follow new-instance.
.class public LBareConstructor;
.super Ljava/lang/Object;

.field value:I

.method static make(I)LBareConstructor;
    .locals 2
    new-instance v0, LBareConstructor;
    move-object v1, v0
    invoke-direct/range {v1 .. v1}, Ljava/lang/Object;-><init>()V
    iput p0, v0, LBareConstructor;->value:I
    return-object v0
.end method

.method public static main([Ljava/lang/String;)V
    .locals 4
    const/16 v0, 100
    const/4 v1, 0
    :loop
    invoke-static {v0}, LBareConstructor;->make(I)LBareConstructor;
    move-result-object v2
    iget v3, v2, LBareConstructor;->value:I
    add-int/2addr v1, v3
    add-int/lit8 v0, v0, -1
    if-nez v0, :loop
    sget-object v0, Ljava/lang/System;->out:Ljava/io/PrintStream;
    invoke-virtual {v0, v1}, Ljava/io/PrintStream;->println(I)V #> 5050
    invoke-virtual {v2}, Ljava/lang/Object;->getClass()Ljava/lang/Class;
    move-result-object v2
    invoke-virtual {v0, v2}, Ljava/io/PrintStream;->println(Ljava/lang/Object;)V #> class BareConstructor
    const-string/jumbo v2, "jumbo"
    invoke-virtual {v0, v2}, Ljava/io/PrintStream;->println(Ljava/lang/String;)V #> jumbo
    return-void
.end method
