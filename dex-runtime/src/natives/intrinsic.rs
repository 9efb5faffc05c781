//! The natives that a compiler need not call as methods.

use super::Native;
use super::direct::{DirectNative, Effect};
use crate::{Basic, MethodRef};

/// What such a native does.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum NativeIntrinsic {
    /// `Object.getClass`.
    GetClass,
    /// `Thread.currentThread`.
    CurrentThread,
    /// `System.arraycopy`.
    ArrayCopy,
    /// It can go through [`call_leaf`](super::call_leaf), and reads objects.
    Reading,
    /// It can go through [`call_leaf`](super::call_leaf), and may write any memory.
    Writing,
    /// It is a [`DirectNative`].
    Direct(Effect),
    /// A fence of `Unsafe`. Unless it is full, a store before it may come after a later load.
    #[allow(missing_docs)]
    Fence { is_full: bool },
    /// An access of `Unsafe`, whose arguments are itself, an object, an offset and any values.
    #[allow(missing_docs)]
    Raw {
        access: RawAccess,
        ty: Basic,
        is_volatile: bool,
    },
}

/// What an access of `Unsafe` does.
#[derive(Clone, Copy, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum RawAccess {
    Get,
    Put,
    CompareAndSet,
    CompareAndExchange,
}

impl NativeIntrinsic {
    /// What a method does, if it is one of these natives and the host has not replaced it.
    pub fn of(method: MethodRef) -> Option<NativeIntrinsic> {
        let is_ours = !matches!(method.native.get(), Some(Native::Host(_)));
        if !is_ours || !method.class().is_library() {
            return None;
        }
        // The JDK puts these together from bytes, which neither of our processors needs.
        let is_unaligned_access = method.name.ends_with("Unaligned");
        if !method.is_native() && !is_unaligned_access {
            return None;
        }
        Some(match (method.class().descriptor, method.name) {
            ("Ljava/lang/Object;", "getClass") => NativeIntrinsic::GetClass,
            ("Ljava/lang/Thread;", "currentThread") => NativeIntrinsic::CurrentThread,
            ("Ljava/lang/System;", "arraycopy") => NativeIntrinsic::ArrayCopy,

            ("Ljava/lang/System;", "identityHashCode")
            | ("Ljava/lang/Class;", "isInstance")
            | ("Ljdk/internal/reflect/Members;", "knownTable")
            | (
                "Ljdk/internal/reflect/Raw;",
                "arrayLength" | "canStore" | "fieldAt" | "isInstance",
            ) => NativeIntrinsic::Reading,
            // Only library code can reach these.
            ("Ljdk/internal/misc/Unsafe;", "copyMemory0" | "copySwapMemory0" | "setMemory0")
            | ("Ljdk/internal/misc/Checked;", "tryCopy") => NativeIntrinsic::Writing,
            ("Ljdk/internal/misc/Unsafe;" | "Ljdk/internal/reflect/Raw;", _) => of_unsafe(method)?,
            _ => NativeIntrinsic::Direct(DirectNative::of(method)?.effect),
        })
    }
}

fn of_unsafe(method: MethodRef) -> Option<NativeIntrinsic> {
    if let Some(kind) = method.name.strip_suffix("Fence") {
        let is_full = kind == "full";
        return Some(NativeIntrinsic::Fence { is_full });
    }
    let [_, Basic::Object, Basic::Long, value_types @ ..] = method.parameters() else {
        return None;
    };
    if method.is_static() {
        return None;
    }
    let is_named = |verb: &str, ty: Basic| names_access(method.name, verb, ty);
    let (access, ty) = match *value_types {
        [] if is_named("get", method.result) => (RawAccess::Get, method.result),
        [ty] if is_named("put", ty) => (RawAccess::Put, ty),
        [ty @ (Basic::Int | Basic::Long | Basic::Object), _] if is_named("compareAndSet", ty) => {
            (RawAccess::CompareAndSet, ty)
        }
        [ty @ (Basic::Int | Basic::Long | Basic::Object), _]
            if is_named("compareAndExchange", ty) =>
        {
            (RawAccess::CompareAndExchange, ty)
        }
        _ => return None,
    };
    Some(NativeIntrinsic::Raw {
        access,
        ty,
        is_volatile: method.name.ends_with("Volatile"),
    })
}

/// Whether a name is this verb and the name of this type, as `getInt` and `getIntVolatile` are.
fn names_access(name: &str, verb: &str, ty: Basic) -> bool {
    let Some(rest) = name.strip_prefix(verb) else {
        return false;
    };
    let type_name = rest
        .trim_end_matches("Volatile")
        .trim_end_matches("Unaligned");
    match ty {
        Basic::Object => type_name == "Reference",
        _ => type_name == format!("{ty:?}"),
    }
}
