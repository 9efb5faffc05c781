# R8's rules for GsonWork: everything but the entry point and the bound fields may be removed or renamed.
-keep class GsonWork { public static void main(java.lang.String[]); }
-keepattributes Signature,InnerClasses,EnclosingMethod,RuntimeVisibleAnnotations,AnnotationDefault
-keep,allowobfuscation class * extends com.google.gson.reflect.TypeToken
-keep,allowobfuscation class com.google.gson.reflect.TypeToken
-keep,allowobfuscation @interface com.google.gson.annotations.SerializedName { *; }
-keep,allowobfuscation class GsonWork$* { <fields>; }
-keepclassmembers enum * { public static **[] values(); }
-dontwarn **
