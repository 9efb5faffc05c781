//! Which of the JDK's classes Android 14 has too.
//!
//! Apps bring their own copies of the others, and on Android those are the ones that load.

/// How much of one of the JDK's packages Android has. Classes are named without their package.
enum Share {
    AllBut(&'static [&'static str]),
    Only(&'static [&'static str]),
}

/// The packages that Android has whole, or whose newer classes the VM or the core may rely on.
#[rustfmt::skip]
const WHOLE: &[&str] = &[
    "java/lang", "java/util", "java/io", "java/nio", "java/util/function", "java/util/concurrent",
    "java/lang/annotation", "java/lang/constant", "java/lang/invoke", "java/lang/ref",
    "java/lang/reflect", "java/lang/runtime", "java/math", "java/nio/channels",
    "java/nio/channels/spi", "java/nio/charset", "java/nio/charset/spi", "java/nio/file",
    "java/nio/file/attribute", "java/nio/file/spi", "java/security/cert",
    "java/security/interfaces", "java/security/spec", "java/time", "java/time/chrono",
    "java/time/format", "java/time/temporal", "java/time/zone", "java/util/concurrent/atomic",
    "java/util/concurrent/locks", "java/util/jar", "java/util/logging", "java/util/prefs",
    "java/util/random", "java/util/regex", "java/util/stream", "java/util/zip", "javax/crypto",
    "javax/crypto/interfaces", "javax/crypto/spec", "javax/net", "javax/net/ssl",
    "javax/security/auth/x500", "javax/security/cert", "javax/xml", "javax/xml/datatype",
    "javax/xml/namespace", "javax/xml/parsers", "javax/xml/transform", "javax/xml/transform/dom",
    "javax/xml/transform/sax", "javax/xml/transform/stream", "org/xml/sax", "org/xml/sax/ext",
    "org/xml/sax/helpers", "com/sun/nio/file", "jdk/net", "sun/invoke/util", "sun/net",
    "sun/net/util", "sun/net/www", "sun/nio/ch", "sun/nio/fs", "sun/security/jca",
    "sun/security/pkcs", "sun/security/provider/certpath", "sun/security/util",
    "sun/security/x509", "sun/util/calendar", "sun/util/locale",
];

#[rustfmt::skip]
const PARTIAL: &[(&str, Share)] = &[
    ("java/awt/font", Share::Only(&["NumericShaper", "TextAttribute"])),
    ("java/beans", Share::Only(&[
        "ChangeListenerMap", "IndexedPropertyChangeEvent", "PropertyChangeEvent",
        "PropertyChangeListener", "PropertyChangeListenerProxy", "PropertyChangeSupport",
    ])),
    ("java/net", Share::AllBut(&["URLPermission"])),
    ("java/security", Share::AllBut(&["URIParameter"])),
    ("java/sql", Share::AllBut(&[
        "ConnectionBuilder", "DriverAction", "JDBCType", "PseudoColumnUsage", "SQLType",
        "ShardingKey", "ShardingKeyBuilder",
    ])),
    ("java/text", Share::AllBut(&["CompactNumberFormat", "ListFormat"])),
    ("javax/annotation/processing", Share::Only(&["Generated"])),
    ("javax/security/auth", Share::AllBut(&["RefreshFailedException", "Refreshable"])),
    ("javax/security/auth/callback", Share::Only(&[
        "Callback", "CallbackHandler", "PasswordCallback", "UnsupportedCallbackException",
    ])),
    ("javax/security/auth/login", Share::Only(&["LoginException"])),
    ("javax/sql", Share::AllBut(&[
        "PooledConnectionBuilder", "XAConnection", "XAConnectionBuilder", "XADataSource",
    ])),
    ("javax/xml/validation", Share::AllBut(&["SchemaFactoryConfigurationError"])),
    ("javax/xml/xpath", Share::AllBut(&["XPathEvaluationResult", "XPathNodes"])),
    ("org/w3c/dom", Share::AllBut(&["ElementTraversal"])),
    ("org/w3c/dom/ls", Share::AllBut(&["LSLoadEvent", "LSProgressEvent"])),
    ("org/w3c/dom/traversal", Share::Only(&["NodeFilter", "NodeIterator"])),
    ("sun/security/provider", Share::Only(&["CertPathProvider", "X509Factory"])),
];

/// Whether Android lacks the JDK's class with this descriptor, so that an app's own may stand in
/// its place.
pub(super) fn android_lacks(descriptor: &str) -> bool {
    let path = descriptor.trim_start_matches('L').trim_end_matches(';');
    let Some((package, name)) = path.rsplit_once('/') else {
        return false;
    };
    if WHOLE.contains(&package) || package.starts_with("jdk/internal/") {
        return false;
    }
    let outer = name.split_once('$').map_or(name, |(outer, _)| outer);
    match PARTIAL.iter().find(|(listed, _)| *listed == package) {
        Some((_, Share::AllBut(absent))) => absent.contains(&outer),
        Some((_, Share::Only(present))) => !present.contains(&outer),
        None => true,
    }
}
