//! The rules for `invoke-polymorphic`.
//!
//! Only a fixed set of methods take their signature from the call. Unlike any other call, one that
//! names a method which is not there is rejected, and not left to fail when it runs.

use dex_format::descriptor::pretty;
use dex_format::ir::Reg;
use dex_format::unit::{MethodIdx, ProtoIdx};

use super::checker::Checker;
use super::references::Fit;
use super::{Check, reject};

const METHOD_HANDLE: &str = "Ljava/lang/invoke/MethodHandle;";
const VAR_HANDLE: &str = "Ljava/lang/invoke/VarHandle;";

const RETURNS_OBJECT: &str = "([Ljava/lang/Object;)Ljava/lang/Object;";
const RETURNS_BOOLEAN: &str = "([Ljava/lang/Object;)Z";
const RETURNS_NOTHING: &str = "([Ljava/lang/Object;)V";

/// The suffixes that give an access its memory ordering.
const READ: &[&str] = &["", "Volatile", "Acquire", "Opaque"];
const WRITE: &[&str] = &["", "Volatile", "Release", "Opaque"];
const UPDATE: &[&str] = &["", "Acquire", "Release"];
const WEAK_UPDATE: &[&str] = &["", "Acquire", "Release", "Plain"];

/// The access methods of `VarHandle`: an operation, the suffixes that it may have, and a signature.
const ACCESSES: &[(&str, &[&str], &str)] = &[
    ("get", READ, RETURNS_OBJECT),
    ("set", WRITE, RETURNS_NOTHING),
    ("compareAndSet", &[""], RETURNS_BOOLEAN),
    ("weakCompareAndSet", WEAK_UPDATE, RETURNS_BOOLEAN),
    ("compareAndExchange", UPDATE, RETURNS_OBJECT),
    ("getAndSet", UPDATE, RETURNS_OBJECT),
    ("getAndAdd", UPDATE, RETURNS_OBJECT),
    ("getAndBitwiseAnd", UPDATE, RETURNS_OBJECT),
    ("getAndBitwiseOr", UPDATE, RETURNS_OBJECT),
    ("getAndBitwiseXor", UPDATE, RETURNS_OBJECT),
];

/// The signature with which `class` declares the signature-polymorphic method `name`, if it does.
fn declared_signature(class: &str, name: &str) -> Option<&'static str> {
    match class {
        METHOD_HANDLE if matches!(name, "invoke" | "invokeExact") => Some(RETURNS_OBJECT),
        VAR_HANDLE => ACCESSES
            .iter()
            .find_map(|&(operation, suffixes, signature)| {
                let suffix = name.strip_prefix(operation)?;
                suffixes.contains(&suffix).then_some(signature)
            }),
        _ => None,
    }
}

impl Checker<'_> {
    pub fn invoke_polymorphic(&mut self, index: MethodIdx, proto: ProtoIdx, args: &[Reg]) -> Check {
        let method = self.unit.method(index)?;
        let class = self.reference_type(method.class)?;
        let declarer = match class {
            METHOD_HANDLE | VAR_HANDLE => Some(class),
            _ => self
                .references
                .declarer_name(class, method.name, method.signature),
        };
        let declared = declarer.and_then(|declarer| declared_signature(declarer, method.name));
        if declared != Some(method.signature) {
            reject!(
                "{}.{}{} is not signature-polymorphic",
                pretty(class),
                method.name,
                method.signature
            );
        }

        let Some((&receiver, args)) = args.split_first() else {
            reject!("the call has no receiver")
        };
        self.assignable(receiver, class)?;
        let ty = self.frame.get(receiver);
        if self.references.fit(ty, class) == Fit::Unknown {
            reject!(
                "the receiver is {}, and a missing class hides whether that is a {}",
                self.references.describe(ty),
                pretty(class)
            );
        }
        self.call(self.unit.signature(proto)?, args)
    }
}
