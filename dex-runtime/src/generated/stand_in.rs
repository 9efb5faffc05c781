//! Classes that the host makes up in place of missing ones, such as `android.app.Fragment`.
//!
//! A stand-in may lack supertypes that the real class has. So the verifier goes on treating
//! it and its subclasses as missing, and leaves each use to a check at run time.

use dex_format::descriptor::parameters;
use dex_format::ir::{Code, Insn, InvokeKind, Reg};
use dex_format::unit::{
    Annotated, Annotation, CallSite, CallSiteIdx, ClassDef, ClassIdx, CodeId, FieldDef, FieldIdx,
    FieldSymbol, MethodDef, MethodHandleIdx, MethodHandleSymbol, MethodIdx, MethodSymbol, Origin,
    PoolSizes, ProtoIdx, StringIdx, TypeIdx, Unit, Visibility, flags,
};
use dex_format::{Error, Result};

use super::OBJECT;
use crate::{Basic, Class};

/// Marks a stand-in. A file that sets it too only has its checks put off.
const STAND_IN: u32 = 1 << 30;

/// A unit of one class. Its constructors do nothing, and its other methods are natives for the host
/// to supply.
pub struct StandIn {
    descriptor: String,
    is_interface: bool,
    superclass: String,
    interface: Option<String>,
    static_fields: Vec<StandInField>,
    methods: Vec<StandInMethod>,
}

struct StandInField {
    name: String,
    descriptor: String,
}

impl StandInField {
    fn definition(&self) -> FieldDef<'_> {
        FieldDef {
            name: &self.name,
            descriptor: &self.descriptor,
            flags: flags::PUBLIC | flags::STATIC,
            initial: None,
        }
    }
}

struct StandInMethod {
    name: String,
    signature: String,
    flags: u32,
}

impl StandInMethod {
    fn definition(&self) -> MethodDef<'_> {
        // A constructor's code depends only on how many registers its arguments take.
        let width = |ty| 1 + u32::from(Basic::of(ty).is_wide());
        let registers = 1 + parameters(&self.signature).map(width).sum::<u32>();
        let has_code = self.flags & flags::NATIVE == 0;
        MethodDef {
            name: &self.name,
            signature: &self.signature,
            flags: self.flags,
            code: has_code.then_some(CodeId(registers)),
        }
    }
}

impl StandIn {
    /// An interface with no methods, or a class with only a constructor that takes nothing.
    pub fn new(descriptor: &str, is_interface: bool) -> StandIn {
        let mut stand_in = StandIn {
            descriptor: descriptor.into(),
            is_interface,
            superclass: OBJECT.into(),
            interface: None,
            static_fields: Vec::new(),
            methods: Vec::new(),
        };
        stand_in.add_method("<init>", "()V", false);
        stand_in
    }

    /// Its constructors call the one of this class that takes nothing.
    pub fn extending(mut self, superclass: &str) -> StandIn {
        self.superclass = superclass.into();
        self
    }

    /// Makes it implement an interface.
    pub fn implementing(mut self, interface: &str) -> StandIn {
        self.interface = Some(interface.into());
        self
    }

    /// Declares a static field, unless it is there.
    pub fn add_static_field(&mut self, name: &str, descriptor: &str) {
        if self.static_fields.iter().all(|field| field.name != name) {
            self.static_fields.push(StandInField {
                name: name.into(),
                descriptor: descriptor.into(),
            });
        }
    }

    /// Declares a method, unless it is there or cannot be.
    pub fn add_method(&mut self, name: &str, signature: &str, is_static: bool) {
        let can_construct = !self.is_interface && !is_static && parameters(signature).count() < 255;
        let kind = match name {
            "<init>" if can_construct => flags::CONSTRUCTOR,
            _ if name.starts_with('<') => return,
            _ if is_static => flags::NATIVE | flags::STATIC,
            _ => flags::NATIVE,
        };
        let is_same = |method: &StandInMethod| method.name == name && method.signature == signature;
        if !self.methods.iter().any(is_same) {
            self.methods.push(StandInMethod {
                name: name.into(),
                signature: signature.into(),
                flags: kind | flags::PUBLIC,
            });
        }
    }
}

impl Class {
    /// Whether it or a superclass is a stand-in, so that it may lack supertypes which the real
    /// class has.
    pub(crate) fn is_provisional(&'static self) -> bool {
        !self.is_library() && self.ancestry().any(|class| class.flags & STAND_IN != 0)
    }
}

fn absent<T>() -> Result<T> {
    Err(Error::new("a stand-in has no such constant"))
}

/// The pool holds only the superclass and its constructor.
impl Unit for StandIn {
    fn origin(&self) -> Origin {
        Origin::ClassFile
    }

    fn sizes(&self) -> PoolSizes {
        PoolSizes {
            types: 1,
            methods: 1,
            classes: 1,
            ..PoolSizes::default()
        }
    }

    fn string(&self, _: StringIdx) -> Result<Vec<u16>> {
        absent()
    }

    fn type_descriptor(&self, index: TypeIdx) -> Result<&str> {
        if index.0 == 0 {
            Ok(&self.superclass)
        } else {
            absent()
        }
    }

    fn signature(&self, _: ProtoIdx) -> Result<&str> {
        absent()
    }

    fn field(&self, _: FieldIdx) -> Result<FieldSymbol<'_>> {
        absent()
    }

    fn method(&self, index: MethodIdx) -> Result<MethodSymbol<'_>> {
        if index.0 == 0 {
            Ok(MethodSymbol {
                class: TypeIdx(0),
                name: "<init>",
                signature: "()V",
            })
        } else {
            absent()
        }
    }

    fn method_handle(&self, _: MethodHandleIdx) -> Result<MethodHandleSymbol> {
        absent()
    }

    fn call_site(&self, _: CallSiteIdx) -> Result<CallSite<'_>> {
        absent()
    }

    fn find_class(&self, descriptor: &str) -> Option<ClassIdx> {
        (descriptor == self.descriptor).then_some(ClassIdx(0))
    }

    fn class_descriptor(&self, _: ClassIdx) -> Result<&str> {
        Ok(&self.descriptor)
    }

    fn class(&self, _: ClassIdx) -> Result<ClassDef<'_>> {
        let kind = if self.is_interface {
            flags::INTERFACE | flags::ABSTRACT
        } else {
            STAND_IN
        };
        let fields = self.static_fields.iter().map(StandInField::definition);
        let methods = self.methods.iter().map(StandInMethod::definition);
        Ok(ClassDef {
            descriptor: &self.descriptor,
            flags: flags::PUBLIC | kind,
            superclass: Some(&self.superclass),
            interfaces: self.interface.as_deref().into_iter().collect(),
            source_file: None,
            nest_host: None,
            fields: fields.collect(),
            methods: methods.collect(),
        })
    }

    fn annotations(&self, _: ClassIdx, _: Annotated) -> Result<Vec<(Visibility, Annotation<'_>)>> {
        Ok(Vec::new())
    }

    fn code(&self, code: CodeId) -> Result<Code> {
        let call = Insn::Invoke {
            kind: InvokeKind::Direct,
            method: MethodIdx(0),
            args: [Reg(0)].into(),
        };
        let registers = code.0 as u16;
        let insns = vec![call, Insn::ReturnVoid];
        Ok(Code {
            registers,
            ins: registers,
            insns,
            offsets: vec![0, 3],
            tries: Vec::new(),
        })
    }

    fn line(&self, _: CodeId, _: u32) -> Option<u32> {
        None
    }
}
