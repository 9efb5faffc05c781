//! Naming the module that a program needs and a cut-down JDK lacks.

use std::sync::atomic::Ordering;

use super::jdk::Jdk;

/// The modules that runtimes made by `jlink` often leave out, by how their classes' names start.
const OPTIONAL_MODULES: &[(&str, &str)] = &[
    ("com.sun.jarsigner.", "jdk.jartool"),
    ("com.sun.java.accessibility.", "jdk.accessibility"),
    ("com.sun.jdi.", "jdk.jdi"),
    ("com.sun.jndi.dns.", "jdk.naming.dns"),
    ("com.sun.jndi.rmi.", "jdk.naming.rmi"),
    ("com.sun.net.httpserver.", "jdk.httpserver"),
    ("com.sun.nio.sctp.", "jdk.sctp"),
    ("com.sun.security.jgss.", "jdk.security.jgss"),
    ("com.sun.source.", "jdk.compiler"),
    ("com.sun.tools.javac.", "jdk.compiler"),
    ("com.sun.tools.jconsole.", "jdk.jconsole"),
    ("java.awt.datatransfer.", "java.datatransfer"),
    ("java.awt.", "java.desktop"),
    ("java.beans.", "java.desktop"),
    ("java.lang.management.", "java.management"),
    ("java.net.http.", "java.net.http"),
    ("java.sql.", "java.sql"),
    ("java.util.logging.", "java.logging"),
    ("java.util.prefs.", "java.prefs"),
    ("javax.naming.", "java.naming"),
    ("javax.script.", "java.scripting"),
    ("javax.smartcardio.", "java.smartcardio"),
    ("javax.xml.crypto.", "java.xml.crypto"),
    ("javax.xml.", "java.xml"),
    ("jdk.dynalink.", "jdk.dynalink"),
    ("jdk.incubator.vector.", "jdk.incubator.vector"),
    ("jdk.javadoc.", "jdk.javadoc"),
    ("jdk.jshell.", "jdk.jshell"),
    ("jdk.nio.mapmode.", "jdk.nio.mapmode"),
    ("jdk.security.jarsigner.", "jdk.jartool"),
    ("netscape.javascript.", "jdk.jsobject"),
    ("org.w3c.dom.css.", "jdk.xml.dom"),
    ("org.w3c.dom.html.", "jdk.xml.dom"),
    ("org.w3c.dom.stylesheets.", "jdk.xml.dom"),
    ("org.w3c.dom.xpath.", "jdk.xml.dom"),
    ("org.w3c.dom.", "java.xml"),
    ("org.xml.sax.", "java.xml"),
    ("sun.misc.", "jdk.unsupported"),
    ("sun.security.pkcs11.", "jdk.crypto.cryptoki"),
];

impl Jdk {
    /// Why a class, named with dots, is missing, if that is for want of a module.
    pub fn explain_missing_class(&self, name: &str) -> Option<String> {
        let mut modules = OPTIONAL_MODULES.iter();
        let (_, module) = modules.find(|(prefix, _)| name.starts_with(prefix))?;
        self.explain_missing_module(module)
    }

    /// Why a charset may be missing, if that is for want of a module.
    pub fn explain_missing_charset(&self) -> Option<String> {
        self.explain_missing_module("jdk.charsets")
    }

    /// The same, but only the first time that it is asked for.
    pub(crate) fn warn_of_missing_charsets(&self) -> Option<String> {
        if self.has_warned_of_charsets.swap(true, Ordering::Relaxed) {
            return None;
        }
        self.explain_missing_charset()
    }

    fn explain_missing_module(&self, module: &str) -> Option<String> {
        let modules = self.image().ok()?.modules().ok()?;
        if modules.contains(&module) {
            return None;
        }
        let home = self.home.display();
        Some(format!(
            "the JDK in {home} lacks the module {module}; name a full JDK with --jdk PATH or JAVA_HOME"
        ))
    }
}
