//! Methods, and their verified bodies.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicI32, AtomicUsize, Ordering};

use dex_format::descriptor;
use dex_format::ir::{Code, Pc};
use dex_format::unit::{CodeId, MethodDef, flags};
use smallvec::SmallVec;

use super::{Class, ClassRef, LoaderRef, PoolRef};
use crate::arena::AtomicRef;
use crate::natives::Native;
use crate::profile::Profile;
use crate::verifier::{self, ClassKey, Guard, Hierarchy, Liveness, Subject, Typing};
use crate::{Basic, ClassId, JResult, Ref, Thread, Vm};

/// A method, for as long as its VM lives.
pub type MethodRef = &'static Method;

/// A method of a linked class.
#[repr(C)]
pub struct Method {
    /// What compiled code calls: the method's own code, or the bridge back into the runtime. It
    /// must come first.
    entry: AtomicUsize,
    /// The method's own code, or 0.
    compiled: AtomicUsize,
    /// The interpreter's form of the body, which only it can read; 0 until the first interpreted
    /// call.
    pub interpreted: AtomicUsize,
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
    code: Option<CodeId>,
    parameters: OnceLock<SmallVec<[Basic; 16]>>,
    body: AtomicRef<Body>,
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
}

impl Body {
    /// Which registers are still to be read.
    pub fn liveness(&self) -> &Liveness {
        self.liveness.get_or_init(|| Liveness::new(&self.code))
    }

    /// What the interpreter has seen.
    pub fn profile(&self) -> &Profile {
        self.profile
            .get_or_init(|| Profile::new(self.code.insns.len()))
    }
}

/// The slot of a method that is not dispatched through a table.
pub(super) const NO_SLOT: u32 = u32::MAX;

#[allow(missing_docs)]
impl Method {
    pub(super) fn new(definition: &MethodDef<'static>, index: usize) -> Method {
        Method {
            entry: AtomicUsize::new(0),
            compiled: AtomicUsize::new(0),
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
            parameters: OnceLock::new(),
            body: AtomicRef::default(),
            native: OnceLock::new(),
        }
    }

    /// A copy that runs this method's own code, whatever the host has put in its place. Nothing
    /// resolves to it.
    pub fn unreplaced(&self, vm: &Vm) -> MethodRef {
        let definition = MethodDef {
            name: self.name,
            signature: self.signature,
            flags: self.flags,
            code: self.code,
        };
        let copy = vm.arena.keep(Method::new(&definition, self.index as usize));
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
        self.class()
            .definition
            .expect("only a defined class has methods")
            .0
    }

    /// The types of its arguments, the receiver first if it has one.
    #[inline]
    pub fn parameters(&self) -> &[Basic] {
        self.parameters.get_or_init(|| {
            let receiver = (!self.is_static()).then_some(Basic::Object);
            receiver
                .into_iter()
                .chain(descriptor::parameters(self.signature).map(Basic::of))
                .collect()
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
        self.pool().unit.line(
            self.code?,
            *self.verified_body()?.code.offsets.get(pc.index())?,
        )
    }

    /// The address of its compiled code, or 0.
    #[inline]
    pub fn compiled(&self) -> usize {
        self.compiled.load(Ordering::Acquire)
    }

    /// Sends later calls to compiled code or, given `None`, back to the interpreter.
    pub fn set_compiled(&self, vm: &Vm, code: Option<usize>) {
        self.compiled.store(code.unwrap_or(0), Ordering::Release);
        self.entry
            .store(code.unwrap_or_else(|| vm.code.bridge()), Ordering::Release);
    }

    pub(crate) fn set_bridge(&self, bridge: usize) {
        self.entry.store(bridge, Ordering::Release);
    }
}

/// The classes that the verifier sees from one loader.
struct LoaderView<'t> {
    thread: &'t Thread,
    loader: LoaderRef,
    subject: ClassRef,
}

fn key(class: ClassRef) -> ClassKey {
    ClassKey(class.id.0 as usize)
}

impl LoaderView<'_> {
    fn class(&self, key: ClassKey) -> ClassRef {
        self.thread.memory.class(ClassId(key.0 as u32))
    }

    /// A class that fails to load is missing, as far as the verifier is concerned.
    fn quietly(&self, class: JResult<Option<ClassRef>>) -> Option<ClassKey> {
        class
            .inspect_err(|_| _ = self.thread.take_exception())
            .ok()?
            .filter(|class| !class.is_provisional())
            .map(key)
    }
}

impl Hierarchy for LoaderView<'_> {
    fn find(&self, descriptor: &str) -> Option<ClassKey> {
        let own = self.subject.definition.map(|(pool, _)| pool);
        self.quietly(self.thread.find_class_from(self.loader, own, descriptor))
    }

    fn descriptor(&self, class: ClassKey) -> &str {
        self.class(class).descriptor
    }

    fn superclass(&self, class: ClassKey) -> Option<ClassKey> {
        self.class(class).superclass.map(key)
    }

    fn declarer(&self, class: ClassKey, name: &str, ty: &str) -> Option<ClassKey> {
        let class = self.class(class);
        if ty.starts_with('(') {
            class
                .find_method(name, ty)
                .map(|method| key(method.class()))
        } else {
            class.find_field(name, ty).map(|field| key(field.class()))
        }
    }

    fn is_interface(&self, class: ClassKey) -> bool {
        self.class(class).is_interface()
    }

    fn is_linked(&self, class: ClassKey) -> bool {
        !self.class(class).is_provisional()
    }
}

impl Thread {
    /// A method's body, decoded and verified now if it has not been.
    #[inline]
    pub fn body(&self, method: MethodRef) -> JResult<&'static Body> {
        method
            .verified_body()
            .map_or_else(|| self.make_body(method), Ok)
    }

    fn make_body(&self, method: MethodRef) -> JResult<&'static Body> {
        if !method.has_code() {
            return Err(self.throw(
                "java/lang/AbstractMethodError",
                format!("abstract method \"{}\"", method.pretty_name()),
            ));
        }
        let verdict = self.verify_method(method);
        // An abort, or a full stack, makes classes look missing: the verdict then means nothing.
        self.poll()?;
        self.check_stack()?;
        let body = verdict.map_err(|message| self.throw("java/lang/VerifyError", message))?;
        Ok(self.vm.publish_once(&method.body, body))
    }

    /// Makes a check that the verifier left for run time. `value` reads the register, anew after
    /// classes have loaded.
    pub fn check_guard(
        &self,
        method: MethodRef,
        guard: &Guard,
        value: impl Fn() -> Ref,
    ) -> JResult<()> {
        if value().is_null() {
            return Ok(());
        }
        let found = self.find_class_from(
            method.class().loader,
            Some(method.pool()),
            &guard.descriptor,
        )?;
        let class = found.ok_or_else(|| self.missing_class(&guard.descriptor))?;
        if class.is_interface() || self.memory.is_instance(value(), class) {
            return Ok(());
        }
        Err(self.bad_cast(value(), class))
    }

    /// Decodes and verifies a method that has code, and keeps nothing. The error is a
    /// `VerifyError`'s message.
    pub fn verify_method(&self, method: MethodRef) -> Result<Body, String> {
        let class = method.class();
        let reject = |reason: &dyn std::fmt::Display| {
            let (class, method) = (class.pretty_name(), method.pretty_name());
            format!("Verifier rejected class {class}: {method} failed to verify: {reason}")
        };
        let unit = &*method.pool().unit;
        let id = method.code.ok_or_else(|| reject(&"it has no code"))?;
        let code = unit.code(id).map_err(|error| reject(&error))?;
        let (name, signature, flags) = (method.name, method.signature, method.flags);
        let subject = Subject {
            unit,
            class: key(class),
            name,
            signature,
            flags,
            code: &code,
        };
        let view = LoaderView {
            thread: self,
            loader: class.loader,
            subject: class,
        };
        let typing = verifier::verify(&subject, &view).map_err(|rejection| reject(&rejection))?;
        Ok(Body {
            code,
            typing,
            liveness: OnceLock::new(),
            profile: OnceLock::new(),
        })
    }
}
