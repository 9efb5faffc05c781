#! needs: jdk
#! uncaught: java.lang.IllegalAccessError: Illegal class access: 'Internals' attempting to access 'jdk.internal.misc.Unsafe'
# The library's own Unsafe checks nothing, so an application may not name it.
.class public LInternals;
.super Ljava/lang/Object;

.method public static main([Ljava/lang/String;)V
    .registers 2
    sget-object v0, Ljava/lang/System;->out:Ljava/io/PrintStream;
    const-string v1, "before"
    invoke-virtual {v0, v1}, Ljava/io/PrintStream;->println(Ljava/lang/String;)V #> before
    invoke-static {}, Ljdk/internal/misc/Unsafe;->getUnsafe()Ljdk/internal/misc/Unsafe;
    return-void
.end method
