//! A unit of code: some classes and the constant pool that they share. A DEX file is one, and so is
//! a class file.

use std::ops::Range;
use std::sync::Arc;

use crate::Result;
use crate::ir::Code;

macro_rules! index_types {
    ($($(#[$doc:meta])* $name:ident,)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub u32);

        impl $name {
            /// The position, for indexing.
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

index_types! {
    /// A string in a unit's pool.
    StringIdx,
    /// A type in a unit's pool.
    TypeIdx,
    /// A method signature in a unit's pool.
    ProtoIdx,
    /// A field reference in a unit's pool.
    FieldIdx,
    /// A method reference in a unit's pool.
    MethodIdx,
    /// A method handle in a unit's pool.
    MethodHandleIdx,
    /// A call site in a unit's pool.
    CallSiteIdx,
    /// A class that a unit defines.
    ClassIdx,
}

/// The access flags of classes, fields and methods.
#[allow(missing_docs)]
pub mod flags {
    pub const PUBLIC: u32 = 0x1;
    pub const PRIVATE: u32 = 0x2;
    pub const PROTECTED: u32 = 0x4;
    pub const STATIC: u32 = 0x8;
    pub const FINAL: u32 = 0x10;
    pub const SYNCHRONIZED: u32 = 0x20;
    pub const VOLATILE: u32 = 0x40;
    pub const BRIDGE: u32 = 0x40;
    pub const TRANSIENT: u32 = 0x80;
    pub const VARARGS: u32 = 0x80;
    pub const NATIVE: u32 = 0x100;
    pub const INTERFACE: u32 = 0x200;
    pub const ABSTRACT: u32 = 0x400;
    pub const STRICT: u32 = 0x800;
    pub const SYNTHETIC: u32 = 0x1000;
    pub const ANNOTATION: u32 = 0x2000;
    pub const ENUM: u32 = 0x4000;
    pub const CONSTRUCTOR: u32 = 0x1_0000;
    pub const DECLARED_SYNCHRONIZED: u32 = 0x2_0000;
}

/// The format that a unit was read from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// A DEX file of this version, such as 35.
    Dex(u16),
    /// A JVM class file, or code made at run time.
    ClassFile,
}

/// How many entries each part of a pool has. The numbers never change.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct PoolSizes {
    pub strings: u32,
    pub types: u32,
    pub protos: u32,
    pub fields: u32,
    pub methods: u32,
    pub method_handles: u32,
    pub call_sites: u32,
    pub classes: u32,
}

/// A field, as code names it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct FieldSymbol<'a> {
    pub class: TypeIdx,
    pub name: &'a str,
    /// A well-formed type descriptor other than `V`.
    pub descriptor: &'a str,
}

/// A method, as code names it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct MethodSymbol<'a> {
    pub class: TypeIdx,
    pub name: &'a str,
    /// A well-formed signature, such as `(I[J)V`.
    pub signature: &'a str,
}

/// What a method handle constant does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum MethodHandleSymbol {
    StaticPut(FieldIdx),
    StaticGet(FieldIdx),
    InstancePut(FieldIdx),
    InstanceGet(FieldIdx),
    InvokeStatic(MethodIdx),
    InvokeInstance(MethodIdx),
    InvokeConstructor(MethodIdx),
    InvokeDirect(MethodIdx),
    InvokeInterface(MethodIdx),
}

/// The target of an `invoke-custom`.
#[derive(Clone, Debug, PartialEq)]
#[allow(missing_docs)]
pub struct CallSite<'a> {
    pub bootstrap: MethodHandleIdx,
    pub name: &'a str,
    pub proto: ProtoIdx,
    pub arguments: Vec<Constant<'a>>,
}

/// The value of a static field, an annotation element or a bootstrap argument.
#[derive(Clone, Debug, PartialEq)]
#[allow(missing_docs)]
pub enum Constant<'a> {
    Null,
    Boolean(bool),
    Byte(i8),
    Short(i16),
    Char(u16),
    Int(i32),
    Long(i64),
    Float(f32),
    Double(f64),
    String(StringIdx),
    /// A type, by its descriptor.
    Type(&'a str),
    MethodType(ProtoIdx),
    MethodHandle(MethodHandleIdx),
    Field(FieldIdx),
    Method(MethodIdx),
    /// A constant of the enum with this descriptor.
    Enum {
        class: &'a str,
        name: &'a str,
    },
    Array(Vec<Constant<'a>>),
    Annotation(Annotation<'a>),
}

/// An annotation's type and elements.
#[derive(Clone, Debug, PartialEq)]
#[allow(missing_docs)]
pub struct Annotation<'a> {
    pub descriptor: &'a str,
    pub elements: Vec<(&'a str, Constant<'a>)>,
}

/// Who an annotation is meant for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Visibility {
    Build,
    Runtime,
    /// The `dalvik.annotation` family. A class file's attributes (generic signatures, inner
    /// classes, thrown types, defaults, parameter names) are presented in this form too.
    System,
}

/// What an annotation is attached to, within a class. Members are numbered by their position in
/// [`ClassDef`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Annotated {
    Class,
    Field(u32),
    Method(u32),
    Parameter { method: u32, parameter: u32 },
}

/// A field that a class declares.
#[derive(Clone, Debug, PartialEq)]
#[allow(missing_docs)]
pub struct FieldDef<'a> {
    pub name: &'a str,
    pub descriptor: &'a str,
    pub flags: u32,
    /// What a static field holds before `<clinit>` runs. It fits the field's type.
    pub initial: Option<Constant<'a>>,
}

/// Where a unit keeps a method's body. Only that unit can make sense of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CodeId(pub u32);

/// A method that a class declares. Its body, not its flags, does the locking of a synchronized
/// method.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct MethodDef<'a> {
    pub name: &'a str,
    pub signature: &'a str,
    pub flags: u32,
    pub code: Option<CodeId>,
}

/// A class, with types given as descriptors.
#[derive(Clone, Debug, PartialEq)]
#[allow(missing_docs)]
pub struct ClassDef<'a> {
    pub descriptor: &'a str,
    pub flags: u32,
    pub superclass: Option<&'a str>,
    pub interfaces: Vec<&'a str>,
    pub source_file: Option<&'a str>,
    /// Classes of one loader and package with the same host may use each other's private members.
    pub nest_host: Option<&'a str>,
    pub fields: Vec<FieldDef<'a>>,
    pub methods: Vec<MethodDef<'a>>,
}

/// Some classes and their constant pool. Parts are parsed and checked when first asked for.
///
/// # Errors
///
/// Every method fails if its index is out of range or the data behind it is damaged.
pub trait Unit: Send + Sync {
    /// The format that this unit was read from.
    fn origin(&self) -> Origin;
    /// The sizes of the pool.
    fn sizes(&self) -> PoolSizes;
    /// A string's UTF-16 code units.
    fn string(&self, index: StringIdx) -> Result<Vec<u16>>;
    /// A type's descriptor, well-formed.
    fn type_descriptor(&self, index: TypeIdx) -> Result<&str>;
    /// A signature, well-formed, such as `(I[J)V`.
    fn signature(&self, index: ProtoIdx) -> Result<&str>;
    /// A field reference.
    fn field(&self, index: FieldIdx) -> Result<FieldSymbol<'_>>;
    /// A method reference.
    fn method(&self, index: MethodIdx) -> Result<MethodSymbol<'_>>;
    /// A method handle constant.
    fn method_handle(&self, index: MethodHandleIdx) -> Result<MethodHandleSymbol>;
    /// A call site.
    fn call_site(&self, index: CallSiteIdx) -> Result<CallSite<'_>>;
    /// The first class defined with this descriptor.
    fn find_class(&self, descriptor: &str) -> Option<ClassIdx>;
    /// A class's descriptor, without parsing its members.
    fn class_descriptor(&self, index: ClassIdx) -> Result<&str>;
    /// A class and its members.
    fn class(&self, index: ClassIdx) -> Result<ClassDef<'_>>;
    /// The annotations on a class or on one of its members.
    fn annotations(
        &self,
        class: ClassIdx,
        on: Annotated,
    ) -> Result<Vec<(Visibility, Annotation<'_>)>>;
    /// How many parameters the annotations of the method at this position are listed for; 0 if it
    /// has no such list. Compilers leave out the parameters that they add to a constructor.
    fn annotated_parameters(&self, _class: ClassIdx, _method: u32) -> Result<usize> {
        Ok(0)
    }
    /// A method's body, in the register IR.
    fn code(&self, code: CodeId) -> Result<Code>;
    /// The source line of the instruction at this entry of [`Code::offsets`], if the unit records
    /// one.
    fn line(&self, code: CodeId, offset: u32) -> Option<u32>;
}

/// The bytes of a file, however they are held: mapped, embedded or owned.
pub type Bytes = Arc<dyn AsRef<[u8]> + Send + Sync>;

/// A part of `whole` that keeps it alive and copies nothing. The range must lie within it.
pub fn part_of(whole: &Bytes, range: Range<usize>) -> Bytes {
    Arc::new(SharedPart {
        whole: whole.clone(),
        range,
    })
}

struct SharedPart {
    whole: Bytes,
    range: Range<usize>,
}

impl AsRef<[u8]> for SharedPart {
    fn as_ref(&self) -> &[u8] {
        &(*self.whole).as_ref()[self.range.clone()]
    }
}
