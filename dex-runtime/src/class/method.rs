//! Methods, and their verified bodies.

use std::mem::offset_of;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicI32, AtomicUsize, Ordering};

use dex_format::descriptor;
use dex_format::ir::{Code, Pc};
use dex_format::unit::{CodeId, MethodDef, flags};
use dex_verifier::{Liveness, Typing};
use smallvec::SmallVec;

use super::{Class, ClassRef, PoolRef};
use crate::execution::baseline::BaselineCode;
use crate::execution::compiled::EntryWords;
use crate::execution::profile::Profile;
use crate::natives::Native;
use crate::vm::arena::AtomicRef;
use crate::{Basic, Vm};

/// A method, for as long as its VM lives.
pub type MethodRef = &'static Method;

/// A method of a linked class.
#[repr(C)]
pub struct Method {
    /// It must come first: compiled code calls the address at the start of a method.
    pub(crate) entry_words: EntryWords,
    /// The interpreter's form of the body, which only it can read; 0 until the first interpreted
    /// call.
    interpreted: AtomicUsize,
    /// Counts down with calls and back edges; at zero the tiering policy is asked what to do.
    pub countdown: AtomicI32,
    /// Its access flags.
    pub flags: u32,
    /// Its place in the virtual table or, for an interface method, in the interface table.
    pub slot: u32,
    /// Its position among its class's methods.
    pub index: u32,
    pub(super) class: AtomicRef<Class>,
    /// Its name.
    pub name: &'static str,
    /// Such as `(I[J)V`.
    pub signature: &'static str,
    /// The type of its result.
    pub result: Basic,
    pub(super) code: Option<CodeId>,
    /// The pool of its code, if a [patch](super::patch) has given it that code.
    pub(super) glue: Option<PoolRef>,
    parameters: OnceLock<SmallVec<[Basic; 16]>>,
    pub(super) body: AtomicRef<Body>,
    pub(crate) baseline: AtomicRef<BaselineCode>,
    /// What runs in its place: a native's implementation, or what the host put there.
    pub native: OnceLock<Native>,
}

/// A method's code, with what the verifier learned of it and what the interpreter has seen it do.
pub struct Body {
    /// The instructions.
    pub code: Code,
    /// The kinds of value in the registers.
    pub typing: Typing,
    liveness: OnceLock<Liveness>,
    profile: OnceLock<Profile>,
    vm: &'static Vm,
}

impl Body {
    pub(super) fn new(vm: &'static Vm, code: Code, typing: Typing) -> Body {
        Body {
            code,
            typing,
            liveness: OnceLock::new(),
            profile: OnceLock::new(),
            vm,
        }
    }

    /// Which registers are still to be read.
    pub fn liveness(&self) -> &Liveness {
        self.liveness.get_or_init(|| Liveness::new(&self.code))
    }

    /// What it has been seen to do.
    #[inline]
    pub fn profile(&self) -> &Profile {
        self.profile
            .get_or_init(|| Profile::new(self.vm, &self.code))
    }
}

/// The slot of a method that is not dispatched through a table.
pub(super) const NO_SLOT: u32 = u32::MAX;

#[allow(missing_docs)]
impl Method {
    /// The offset of [`Method::countdown`].
    pub const COUNTDOWN: i32 = offset_of!(Method, countdown) as i32;

    pub(super) fn new(definition: &MethodDef<'static>, index: usize) -> Method {
        Method {
            entry_words: EntryWords::default(),
            interpreted: AtomicUsize::new(0),
            countdown: AtomicI32::new(0),
            flags: definition.flags,
            slot: NO_SLOT,
            index: index as u32,
            class: AtomicRef::default(),
            name: definition.name,
            signature: definition.signature,
            result: Basic::of(descriptor::return_type(definition.signature)),
            code: definition.code,
            glue: None,
            parameters: OnceLock::new(),
            body: AtomicRef::default(),
            baseline: AtomicRef::default(),
            native: OnceLock::new(),
        }
    }

    /// A copy that runs this method's own code, whatever the host has put in its place. Nothing
    /// resolves to it.
    pub fn unreplaced(&self, vm: &'static Vm) -> MethodRef {
        let definition = MethodDef {
            name: self.name,
            signature: self.signature,
            flags: self.flags,
            code: self.code,
        };
        let mut copy = Method::new(&definition, self.index as usize);
        copy.glue = self.glue;
        let copy = vm.arena.keep(copy);
        copy.class.set(self.class());
        copy
    }

    /// The class that declares it.
    #[inline]
    pub fn class(&self) -> ClassRef {
        self.class.get().expect("set by the linker")
    }

    /// The pool that its code refers to.
    pub fn pool(&self) -> PoolRef {
        if let Some(glue) = self.glue {
            return glue;
        }
        let (pool, _) = self
            .class()
            .definition
            .expect("only a defined class has methods");
        pool
    }

    /// The types of its arguments, the receiver first if it has one.
    #[inline]
    pub fn parameters(&self) -> &[Basic] {
        self.parameters.get_or_init(|| {
            let receiver = (!self.is_static()).then_some(Basic::Object);
            let declared = descriptor::parameters(self.signature).map(Basic::of);
            receiver.into_iter().chain(declared).collect()
        })
    }

    #[inline]
    pub fn is_static(&self) -> bool {
        self.flags & flags::STATIC != 0
    }

    pub fn is_private(&self) -> bool {
        self.flags & flags::PRIVATE != 0
    }

    pub fn is_abstract(&self) -> bool {
        self.flags & flags::ABSTRACT != 0
    }

    /// Whether Rust code runs in its place.
    #[inline]
    pub fn is_native(&self) -> bool {
        self.flags & flags::NATIVE != 0 || self.native.get().is_some()
    }

    pub fn is_constructor(&self) -> bool {
        self.name == "<init>"
    }

    /// Whether a subclass's method could take its place.
    pub fn is_virtual(&self) -> bool {
        self.flags & (flags::STATIC | flags::PRIVATE) == 0 && !self.name.starts_with('<')
    }

    /// Whether it has instructions.
    pub fn has_code(&self) -> bool {
        self.code.is_some()
    }

    /// As ART's messages write it: `int a.B.f(long)`.
    pub fn pretty_name(&self) -> String {
        descriptor::pretty_method(self.class().descriptor, self.name, self.signature)
    }

    /// Its body, if that has been verified.
    #[inline]
    pub fn verified_body(&self) -> Option<&'static Body> {
        self.body.get()
    }

    /// The source line of an instruction.
    pub fn line(&self, pc: Pc) -> Option<u32> {
        let offset = *self.verified_body()?.code.offsets.get(pc.index())?;
        self.pool().unit.line(self.code?, offset)
    }

    /// The address of the interpreter's form of the body, or 0.
    #[inline(always)]
    pub fn interpreted(&self) -> usize {
        self.interpreted.load(Ordering::Acquire)
    }

    /// Sets that address. Of threads that race, the first one's stands.
    ///
    /// # Safety
    ///
    /// Only the VM's interpreter may call it, since it trusts what it reads back.
    pub unsafe fn offer_interpreted(&self, address: usize) {
        let word = &self.interpreted;
        let _ = word.compare_exchange(0, address, Ordering::AcqRel, Ordering::Acquire);
    }
}
