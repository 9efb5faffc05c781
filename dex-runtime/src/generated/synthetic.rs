//! Classes that the VM writes at run time: proxies, lambdas, accessors, and the adapters of call
//! sites.
//!
//! Each has one private static field, `data`, for its maker to fill in.

use std::sync::Arc;

use dex_format::assembler::GrowingPool;
use dex_format::ir::Code;
use dex_format::unit::{
    Annotated, Annotation, CallSite, CallSiteIdx, ClassDef, ClassIdx, CodeId, FieldDef, FieldIdx,
    FieldSymbol, MethodDef, MethodHandleIdx, MethodHandleSymbol, MethodIdx, MethodSymbol, Origin,
    PoolSizes, ProtoIdx, StringIdx, TypeIdx, Unit, Visibility, flags,
};
use dex_format::{Error, Result};

use super::OBJECT;
use super::bodies::SyntheticBody;
use crate::class::{LoaderRef, Pool, Role, init, load};
use crate::execution::throw;
use crate::{ClassRef, Field, JResult, Local, Ref, Thread};

/// Marks the field, which reflection does not list. It is above the flags that are modifiers.
pub(crate) const IS_DATA: u32 = 1 << 29;

const OWN_CLASS: TypeIdx = TypeIdx(0);

/// Every method has this many pairs of registers below its arguments.
const TEMPORARIES: usize = 4;

/// A unit of one class.
pub(crate) struct Synthetic {
    flags: u32,
    /// The class itself, its superclass, its interfaces, and then what its code names.
    types: Vec<String>,
    interface_count: usize,
    /// The fields that its code uses, other than `data`. Those of its own class are declared too.
    fields: Vec<PooledMember>,
    callees: Vec<PooledMember>,
    methods: Vec<SyntheticMethod>,
}

/// A field or method that the class's code uses.
struct PooledMember {
    class: TypeIdx,
    name: String,
    /// A field's descriptor, or a method's signature.
    ty: String,
}

struct SyntheticMethod {
    name: String,
    signature: String,
    flags: u32,
    code: Option<Code>,
}

impl Synthetic {
    pub fn new(descriptor: String, flags: u32, superclass: &str, interfaces: &[&str]) -> Synthetic {
        let mut types = vec![descriptor, superclass.into()];
        types.extend(interfaces.iter().map(|&name| name.into()));
        Synthetic {
            flags,
            types,
            interface_count: interfaces.len(),
            fields: Vec::new(),
            callees: Vec::new(),
            methods: Vec::new(),
        }
    }

    pub fn add_field(&mut self, class: TypeIdx, name: &str, descriptor: &str) -> FieldIdx {
        self.fields.push(PooledMember {
            class,
            name: name.into(),
            ty: descriptor.into(),
        });
        FieldIdx(self.fields.len() as u32)
    }

    /// Adds a final instance field.
    pub fn declare_field(&mut self, descriptor: &str) -> FieldIdx {
        let name = format!("value{}", self.fields.len());
        self.add_field(OWN_CLASS, &name, descriptor)
    }

    pub fn declare_abstract(&mut self, name: &str, signature: &str) {
        self.methods.push(SyntheticMethod {
            name: name.into(),
            signature: signature.into(),
            flags: flags::PUBLIC | flags::ABSTRACT,
            code: None,
        });
    }

    pub fn define_method(
        &mut self,
        name: &str,
        signature: &str,
        flags: u32,
        write: impl FnOnce(&mut SyntheticBody),
    ) {
        let is_static = flags & flags::STATIC != 0;
        let mut body = SyntheticBody::new(self, signature, is_static, TEMPORARIES);
        write(&mut body);
        let code = body.finish();
        self.add_code(name, signature, flags, code);
    }

    /// Adds a method whose body has been written with this pool.
    pub fn add_code(&mut self, name: &str, signature: &str, flags: u32, code: Code) {
        self.methods.push(SyntheticMethod {
            name: name.into(),
            signature: signature.into(),
            flags,
            code: Some(code),
        });
    }

    /// Defines and initialises the class, with this object in its field.
    pub fn define(self, thread: &Thread, loader: LoaderRef, data: &Local) -> JResult<ClassRef> {
        self.define_as(Role::Ordinary, thread, loader, data)
    }

    /// The same, for plumbing.
    pub fn define_as(
        self,
        role: Role,
        thread: &Thread,
        loader: LoaderRef,
        data: &Local,
    ) -> JResult<ClassRef> {
        let pool = Pool::with_role(role, thread.vm, loader, Arc::new(self));
        let class = load::define(thread, pool, ClassIdx(0))?;
        // The loader may already have had a class of this name, which then is what comes back.
        let Some(field) = class.fields.first().filter(|field| is_data(field)) else {
            let message = format!("{} is already defined", class.pretty_name());
            return Err(throw::new(thread, "java/lang/LinkageError", message));
        };
        thread.memory.set_field(Ref::NULL, field, data.value());
        init::ensure_initialised(thread, class)?;
        Ok(class)
    }
}

impl GrowingPool for Synthetic {
    fn add_type(&mut self, descriptor: &str) -> TypeIdx {
        if let Some(position) = self.types.iter().position(|known| known == descriptor) {
            return TypeIdx(position as u32);
        }
        self.types.push(descriptor.into());
        TypeIdx(self.types.len() as u32 - 1)
    }

    fn add_method(&mut self, class: &str, name: &str, signature: &str) -> MethodIdx {
        let class = self.add_type(class);
        self.callees.push(PooledMember {
            class,
            name: name.into(),
            ty: signature.into(),
        });
        MethodIdx(self.callees.len() as u32 - 1)
    }
}

fn is_data(field: &Field) -> bool {
    field.flags & IS_DATA != 0 && field.is_static() && field.descriptor == OBJECT
}

fn absent<T>() -> Result<T> {
    Err(Error::new("a class made at run time has no such constant"))
}

impl Unit for Synthetic {
    fn origin(&self) -> Origin {
        Origin::ClassFile
    }

    fn sizes(&self) -> PoolSizes {
        PoolSizes {
            types: self.types.len() as u32,
            fields: 1 + self.fields.len() as u32,
            methods: self.callees.len() as u32,
            classes: 1,
            ..PoolSizes::default()
        }
    }

    fn string(&self, _: StringIdx) -> Result<Vec<u16>> {
        absent()
    }

    fn type_descriptor(&self, index: TypeIdx) -> Result<&str> {
        match self.types.get(index.index()) {
            Some(descriptor) => Ok(descriptor),
            None => absent(),
        }
    }

    fn signature(&self, _: ProtoIdx) -> Result<&str> {
        absent()
    }

    fn field(&self, index: FieldIdx) -> Result<FieldSymbol<'_>> {
        let Some(position) = index.index().checked_sub(1) else {
            return Ok(FieldSymbol {
                class: OWN_CLASS,
                name: "data",
                descriptor: OBJECT,
            });
        };
        let Some(field) = self.fields.get(position) else {
            return absent();
        };
        Ok(FieldSymbol {
            class: field.class,
            name: &field.name,
            descriptor: &field.ty,
        })
    }

    fn method(&self, index: MethodIdx) -> Result<MethodSymbol<'_>> {
        let Some(callee) = self.callees.get(index.index()) else {
            return absent();
        };
        Ok(MethodSymbol {
            class: callee.class,
            name: &callee.name,
            signature: &callee.ty,
        })
    }

    fn method_handle(&self, _: MethodHandleIdx) -> Result<MethodHandleSymbol> {
        absent()
    }

    fn call_site(&self, _: CallSiteIdx) -> Result<CallSite<'_>> {
        absent()
    }

    fn find_class(&self, descriptor: &str) -> Option<ClassIdx> {
        (descriptor == self.types[0]).then_some(ClassIdx(0))
    }

    fn class_descriptor(&self, _: ClassIdx) -> Result<&str> {
        Ok(&self.types[0])
    }

    fn class(&self, _: ClassIdx) -> Result<ClassDef<'_>> {
        let flags = flags::PRIVATE | flags::STATIC | flags::FINAL | flags::SYNTHETIC | IS_DATA;
        let methods = (0..).zip(&self.methods).map(|(index, method)| MethodDef {
            name: &method.name,
            signature: &method.signature,
            flags: method.flags,
            code: method.code.is_some().then_some(CodeId(index)),
        });
        let mut fields = vec![FieldDef {
            name: "data",
            descriptor: OBJECT,
            flags,
            initial: None,
        }];
        for field in self.fields.iter().filter(|field| field.class == OWN_CLASS) {
            fields.push(FieldDef {
                name: &field.name,
                descriptor: &field.ty,
                flags: flags::PRIVATE | flags::FINAL | flags::SYNTHETIC,
                initial: None,
            });
        }
        let interfaces = &self.types[2..][..self.interface_count];
        Ok(ClassDef {
            descriptor: &self.types[0],
            flags: self.flags,
            superclass: Some(&self.types[1]),
            interfaces: interfaces.iter().map(String::as_str).collect(),
            source_file: None,
            nest_host: None,
            fields,
            methods: methods.collect(),
        })
    }

    fn annotations(&self, _: ClassIdx, _: Annotated) -> Result<Vec<(Visibility, Annotation<'_>)>> {
        Ok(Vec::new())
    }

    fn code(&self, code: CodeId) -> Result<Code> {
        let method = self.methods.get(code.0 as usize);
        method
            .and_then(|method| method.code.clone())
            .map_or_else(absent, Ok)
    }

    fn line(&self, _: CodeId, _: u32) -> Option<u32> {
        None
    }
}
