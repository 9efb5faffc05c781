//! Patches: classes of the core that change single methods of the JDK's classes.
//!
//! `a.BPatch` is the patch of `a.B`. Its methods are static, take any receiver first, and may
//! write `Object` for a type that javac does not let them name.
//!
//! | Method of the patch | Meaning |
//! |---|---|
//! | `public name` | Runs in place of `B.name` |
//! | `public afterInit`, `afterClassInit` | Runs after a constructor, or the static initialiser |
//! | `native call_name` | Calls `B.name` as the JDK wrote it, even if it is private |
//! | `native get_name`, `set_name` | Reads or writes a field, even if it is private or final |
//!
//! When either class is linked, these methods are given a body of one call or access, called glue,
//! which is verified and inlined like any other code. What the JDK wrote lives on as a private
//! method of the same name, which only glue can resolve.

use std::sync::Arc;

use dex_format::assembler::{GrowingPool, NamedMethod, SizedReg};
use dex_format::descriptor::{parameters, return_type};
use dex_format::ir::{Access, Insn, InvokeKind, Reg};
use dex_format::unit::{CodeId, MethodDef, Origin, flags};

use super::{Class, ClassRef, FieldRef, Method, MethodRef, Pool, load};
use crate::execution::throw;
use crate::generated::bodies::{self, SyntheticBody};
use crate::generated::{OBJECT, Synthetic};
use crate::{JResult, Thread};

pub(super) const SUFFIX: &str = "Patch;";
const ORIGINAL_INITIALISER: &str = "$clinit";
/// Marks what the JDK wrote for a patched method. It is above the flags that are modifiers.
const IS_ORIGINAL: u32 = 1 << 28;

/// The descriptor of the class that a class of the core patches, if it is a patch.
pub fn target_of(descriptor: &str) -> Option<String> {
    descriptor
        .strip_suffix(SUFFIX)
        .map(|stem| [stem, ";"].concat())
}

/// The method of `target` that a public method of its patch stands for.
pub fn patched_method<'a>(target: &'a Class, name: &str, signature: &str) -> Option<&'a Method> {
    let name = match name {
        "afterInit" => "<init>",
        "afterClassInit" => "<clinit>",
        other => other,
    };
    matching_method(target, target.descriptor, name, signature)
}

impl Method {
    /// Whether it is what the JDK wrote for a method that a patch has taken over. No program sees
    /// such a method among its class's.
    pub fn is_patched_original(&self) -> bool {
        self.flags & IS_ORIGINAL != 0 && self.class().is_library()
    }

    /// The original that this method means by a call, if its code is glue.
    pub(super) fn original(
        &self,
        class: ClassRef,
        name: &str,
        signature: &str,
    ) -> Option<MethodRef> {
        self.glue?;
        let mut originals = class
            .methods
            .iter()
            .filter(|method| method.is_patched_original());
        originals.find(|method| method.name == name && method.signature == signature)
    }
}

/// Gives a class of the library its glue, if it is a patch or has one.
pub(super) fn apply(thread: &Thread, class: &mut Class) -> JResult<()> {
    let Some((pool, _)) = class.definition else {
        return Ok(());
    };
    match pool.unit.origin() {
        _ if !class.is_library() => Ok(()),
        Origin::ClassFile => redirect_to_patch(thread, class),
        Origin::Dex(_) => bind_natives(thread, class),
    }
}

/// The new bodies for some methods of one class.
struct Glue {
    unit: Synthetic,
    /// The position in the class of the method that each body is for.
    positions: Vec<usize>,
}

impl Glue {
    fn new() -> Glue {
        Glue {
            // The unit only holds code: its class is never defined.
            unit: Synthetic::new("L<glue>;".into(), 0, OBJECT, &[]),
            positions: Vec::new(),
        }
    }

    fn add(&mut self, method: &Method, write: impl FnOnce(&mut SyntheticBody)) {
        self.unit
            .define_method(method.name, method.signature, method.flags, write);
        self.positions.push(method.index as usize);
    }

    fn install(self, thread: &Thread, class: &mut Class) {
        let pool = Pool::new(thread.vm, class.loader, Arc::new(self.unit));
        for (id, position) in (0..).zip(self.positions) {
            let method = &mut class.methods[position];
            method.flags &= !flags::NATIVE;
            method.code = Some(CodeId(id));
            method.glue = Some(pool);
        }
    }
}

/// Makes the methods of a JDK class call those of its patch.
fn redirect_to_patch(thread: &Thread, class: &mut Class) -> JResult<()> {
    let stem = &class.descriptor[..class.descriptor.len() - 1];
    let descriptor = [stem, SUFFIX].concat();
    // The core is the boot loader's first unit.
    let core = &class.loader.pools()[0].unit;
    let Some(index) = core.find_class(&descriptor) else {
        return Ok(());
    };
    let patch = core
        .class(index)
        .map_err(|error| throw::malformed(thread, error))?;

    let mut glue = Glue::new();
    let mut originals = Vec::new();
    for change in patch
        .methods
        .iter()
        .filter(|method| method.flags & flags::PUBLIC != 0)
    {
        // A change may be meant for another version of the JDK.
        let Some(method) = patched_method(class, change.name, change.signature) else {
            continue;
        };
        let position = class.methods.len() + originals.len();
        originals.push(original_of(method, position));
        glue.add(method, |code| {
            write_redirection(code, class, method, &descriptor, change)
        });
    }
    glue.install(thread, class);
    let mut methods = std::mem::take(&mut class.methods).into_vec();
    methods.append(&mut originals);
    class.methods = methods.into();
    Ok(())
}

fn original_of(method: &Method, position: usize) -> Method {
    // Nothing but the VM may call a method named `<clinit>`.
    let name = match method.name {
        "<clinit>" => ORIGINAL_INITIALISER,
        other => other,
    };
    let kept = method.flags & !(flags::PUBLIC | flags::PROTECTED);
    let definition = MethodDef {
        name,
        signature: method.signature,
        flags: kept | flags::PRIVATE | IS_ORIGINAL,
        code: method.code,
    };
    Method::new(&definition, position)
}

fn write_redirection(
    code: &mut SyntheticBody,
    class: &Class,
    method: &Method,
    patch: &str,
    change: &MethodDef,
) {
    let arguments = code.arguments.clone();
    if method.is_constructor() {
        code.construct(class.descriptor, method.signature, &arguments);
    } else if method.name == "<clinit>" {
        let original = NamedMethod::new(class.descriptor, ORIGINAL_INITIALISER, "()V");
        code.call(InvokeKind::Static, original, &[], Reg(0));
    }
    let callee = NamedMethod::new(patch, change.name, change.signature);
    let result = code.call(InvokeKind::Static, callee, &arguments, Reg(0));
    code.cast(
        result.reg,
        return_type(change.signature),
        return_type(method.signature),
    );
    bodies::leave(code, result);
}

/// Makes the natives of a patch reach the members of its JDK class. One whose member this version
/// of the JDK lacks stays native, and so fails by name if it is called.
fn bind_natives(thread: &Thread, patch: &mut Class) -> JResult<()> {
    let Some(target) = target_of(patch.descriptor) else {
        return Ok(());
    };
    let target = load::class(thread, patch.loader, &target)?;
    let mut glue = Glue::new();
    for native in patch.methods.iter().filter(|method| method.is_native()) {
        match native.name.split_once('_') {
            Some(("call", name)) => {
                let find =
                    |owner| matching_method(owner, target.descriptor, name, native.signature);
                if let Some(callee) = target.ancestry().find_map(find) {
                    glue.add(native, |code| write_call(code, target, callee));
                }
            }
            Some((verb @ ("get" | "set"), name)) => {
                if let Some(field) = target.field_named(name) {
                    glue.add(native, |code| write_access(code, field, verb == "set"));
                }
            }
            _ => {}
        }
    }
    glue.install(thread, patch);
    Ok(())
}

fn write_call(code: &mut SyntheticBody, target: ClassRef, callee: MethodRef) {
    let arguments = cast_arguments(code, argument_types(target.descriptor, callee));
    let kind = if callee.is_static() {
        InvokeKind::Static
    } else if callee.glue.is_some() || !callee.is_virtual() {
        InvokeKind::Direct
    } else if callee.class().is_interface() {
        InvokeKind::Interface
    } else {
        InvokeKind::Virtual
    };
    let named = NamedMethod::new(callee.class().descriptor, callee.name, callee.signature);
    let result = code.call(kind, named, &arguments, Reg(0));
    bodies::leave(code, result);
}

fn write_access(code: &mut SyntheticBody, field: FieldRef, writes: bool) {
    let owner = field.class().descriptor;
    let receiver = (!field.is_static()).then_some(owner);
    let arguments = cast_arguments(code, receiver.into_iter().chain([field.descriptor]));
    let registers: Vec<Reg> = arguments.iter().map(|argument| argument.reg).collect();
    let access = Access::of(field.descriptor);
    let result = SizedReg::of_type(Reg(0), field.descriptor);
    let dst = result.reg;
    let class = code.pool.add_type(owner);
    let field = code.pool.add_field(class, field.name, field.descriptor);
    match (writes, &registers[..]) {
        (false, []) => code.emit(Insn::StaticGet { access, dst, field }),
        (false, &[object]) => code.emit(Insn::InstanceGet {
            access,
            dst,
            object,
            field,
        }),
        (true, &[src]) => code.emit(Insn::StaticPut { access, src, field }),
        (true, &[object, src]) => code.emit(Insn::InstancePut {
            access,
            src,
            object,
            field,
        }),
        // The verifier rejects the empty body that a wrong declaration is left with.
        _ => return,
    }
    bodies::leave(code, result);
}

/// Casts the arguments to the types that the JDK's member has.
fn cast_arguments<'a>(
    code: &mut SyntheticBody,
    types: impl Iterator<Item = &'a str>,
) -> Vec<SizedReg> {
    let arguments = code.arguments.clone();
    let declared = parameters(code.signature);
    for ((argument, from), to) in arguments.iter().zip(declared).zip(types) {
        code.cast(argument.reg, from, to);
    }
    arguments
}

/// The types of a method's arguments, with `receiver` first unless it is static.
fn argument_types<'a>(receiver: &'a str, method: &Method) -> impl Iterator<Item = &'a str> {
    let receiver = (!method.is_static()).then_some(receiver);
    let signature: &'a str = method.signature;
    receiver.into_iter().chain(parameters(signature))
}

/// The method of `owner` that a patch means by a name and a static signature. One that has exactly
/// those types is preferred to one for which `Object` stands in.
fn matching_method<'a>(
    owner: &'a Class,
    receiver: &str,
    name: &str,
    signature: &str,
) -> Option<&'a Method> {
    let written: Vec<&str> = parameters(signature)
        .chain([return_type(signature)])
        .collect();
    let mut loose_match = None;
    for method in owner.methods.iter().filter(|method| method.name == name) {
        let result = return_type(method.signature);
        let actual: Vec<&str> = argument_types(receiver, method).chain([result]).collect();
        if actual == written {
            return Some(method);
        }
        let stands_for = |(written, actual): (&&str, &&str)| {
            written == actual || (*written == OBJECT && actual.len() > 1)
        };
        if actual.len() == written.len() && written.iter().zip(&actual).all(stands_for) {
            loose_match = loose_match.or(Some(method));
        }
    }
    loose_match
}
