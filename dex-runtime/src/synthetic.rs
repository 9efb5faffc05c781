//! Classes that the VM writes at run time: proxies, and the adapters of method handles' call sites.
//!
//! They are units like any other, and go through the verifier. Each has one private static field,
//! `data`, for its maker to fill in.

use dex_format::descriptor::{parameters, return_type};
use dex_format::ir::{Access, Code, Insn, InvokeKind, Pc, Reg, Width};
use dex_format::unit::{
    Annotated, Annotation, CallSite, CallSiteIdx, ClassDef, ClassIdx, CodeId, FieldDef, FieldIdx,
    FieldRef, MethodDef, MethodHandleIdx, MethodHandleRef, MethodIdx, MethodRef, Origin, PoolSizes,
    ProtoIdx, StringIdx, TypeIdx, Unit, Visibility, flags,
};
use dex_format::{Error, Result};

use crate::class::{LoaderRef, Pool};
use crate::{Basic, ClassRef, JResult, Local, Ref, Thread};

pub(crate) const OBJECT: &str = "Ljava/lang/Object;";
/// Every method has this many registers below its arguments.
const LOCALS: u16 = 8;

/// The class of a primitive's box, and the name of the method that opens it.
pub(crate) fn box_of(ty: Basic) -> Option<(&'static str, &'static str)> {
    Some(match ty {
        Basic::Boolean => ("Ljava/lang/Boolean;", "booleanValue"),
        Basic::Byte => ("Ljava/lang/Byte;", "byteValue"),
        Basic::Char => ("Ljava/lang/Character;", "charValue"),
        Basic::Short => ("Ljava/lang/Short;", "shortValue"),
        Basic::Int => ("Ljava/lang/Integer;", "intValue"),
        Basic::Long => ("Ljava/lang/Long;", "longValue"),
        Basic::Float => ("Ljava/lang/Float;", "floatValue"),
        Basic::Double => ("Ljava/lang/Double;", "doubleValue"),
        Basic::Void | Basic::Object => return None,
    })
}

fn width(descriptor: &str) -> Width {
    match Basic::of(descriptor) {
        Basic::Object => Width::Object,
        ty if ty.is_wide() => Width::Wide,
        _ => Width::Narrow,
    }
}

/// A unit of one class.
pub(crate) struct Synthetic {
    flags: u32,
    /// The class itself, its superclass, its interfaces, and then what its code names.
    types: Vec<String>,
    interfaces: usize,
    callees: Vec<(TypeIdx, String, String)>,
    methods: Vec<(String, String, u32, Code)>,
}

/// Writes one method.
pub(crate) struct Writer<'a> {
    class: &'a mut Synthetic,
    signature: &'a str,
    /// The register and descriptor of each argument, the receiver first.
    pub arguments: Vec<(Reg, &'a str)>,
    pub insns: Vec<Insn>,
}

impl Synthetic {
    pub fn new(descriptor: String, flags: u32, superclass: &str, interfaces: &[&str]) -> Synthetic {
        let types = [descriptor]
            .into_iter()
            .chain(
                [superclass]
                    .iter()
                    .chain(interfaces)
                    .map(|&name| name.into()),
            )
            .collect();
        Synthetic {
            flags,
            types,
            interfaces: interfaces.len(),
            callees: Vec::new(),
            methods: Vec::new(),
        }
    }

    pub fn add_method(
        &mut self,
        name: &str,
        signature: &str,
        flags: u32,
        write: impl FnOnce(&mut Writer),
    ) {
        let (receiver, mut registers) = ((flags & flags::STATIC == 0).then_some(OBJECT), LOCALS);
        let place = |descriptor| {
            let register = Reg(registers);
            registers += 1 + u16::from(Basic::of(descriptor).is_wide());
            (register, descriptor)
        };
        let arguments = receiver
            .into_iter()
            .chain(parameters(signature))
            .map(place)
            .collect();
        let mut writer = Writer {
            class: self,
            signature,
            arguments,
            insns: Vec::new(),
        };
        write(&mut writer);
        let (offsets, insns) = ((0..writer.insns.len() as u32).collect(), writer.insns);
        let code = Code {
            registers,
            ins: registers - LOCALS,
            insns,
            offsets,
            tries: Vec::new(),
        };
        self.methods
            .push((name.into(), signature.into(), flags, code));
    }

    /// Defines and initialises the class, with this object in its field.
    pub fn define(self, thread: &Thread, loader: LoaderRef, data: &Local) -> JResult<ClassRef> {
        let class = thread.define_class(
            Pool::new(thread.vm, loader, std::sync::Arc::new(self)),
            ClassIdx(0),
        )?;
        // The loader may already have had a class of this name, which then is what comes back.
        if !class.fields.first().is_some_and(|field| {
            field.flags & IS_DATA != 0 && field.is_static() && field.descriptor == OBJECT
        }) {
            return Err(thread.throw(
                "java/lang/LinkageError",
                format!("{} is already defined", class.pretty_name()),
            ));
        }
        thread
            .memory
            .set_field(Ref::NULL, &class.fields[0], data.value());
        thread.ensure_initialised(class).map(|()| class)
    }
}

/// Marks the field, which reflection does not list. It is above the flags that are modifiers.
pub(crate) const IS_DATA: u32 = 1 << 29;

impl Writer<'_> {
    fn type_index(&mut self, descriptor: &str) -> TypeIdx {
        let types = &mut self.class.types;
        TypeIdx(
            types
                .iter()
                .position(|known| known == descriptor)
                .unwrap_or_else(|| {
                    types.push(descriptor.into());
                    types.len() - 1
                }) as u32,
        )
    }

    /// The instruction that comes next.
    pub fn here(&self) -> Pc {
        Pc(self.insns.len() as u32)
    }

    pub fn constant(&mut self, dst: Reg, value: i32) -> Reg {
        self.insns.push(Insn::Const { dst, value });
        dst
    }

    /// Reads the class's field.
    pub fn data(&mut self, dst: Reg) -> Reg {
        self.insns.push(Insn::StaticGet {
            access: Access::Object,
            dst,
            field: FieldIdx(0),
        });
        dst
    }

    /// Calls a method, with a register for each argument, and puts any result in `dst`.
    pub fn call(
        &mut self,
        kind: InvokeKind,
        (class, name, signature): (&str, &str, &str),
        args: &[Reg],
        dst: Reg,
    ) -> Reg {
        let receiver = (kind != InvokeKind::Static).then_some(OBJECT);
        let words = |(descriptor, &register): (&str, &Reg)| {
            (register.0..=register.0 + u16::from(width(descriptor) == Width::Wide)).map(Reg)
        };
        let args = receiver
            .into_iter()
            .chain(parameters(signature))
            .zip(args)
            .flat_map(words)
            .collect();
        let class = self.type_index(class);
        self.class
            .callees
            .push((class, name.into(), signature.into()));
        self.insns.push(Insn::Invoke {
            kind,
            method: MethodIdx(self.class.callees.len() as u32 - 1),
            args,
        });
        if return_type(signature) != "V" {
            self.insns.push(Insn::MoveResult {
                width: width(return_type(signature)),
                dst,
            });
        }
        dst
    }

    /// Boxes the arguments from `first` on into a new `Object[]` in register 0. It uses registers 1
    /// and 2 too.
    pub fn pack_arguments(&mut self, first: usize) -> Reg {
        let (array, index, arguments) = (Reg(0), Reg(1), self.arguments[first..].to_vec());
        let (length, ty) = (
            self.constant(index, arguments.len() as i32),
            self.type_index("[Ljava/lang/Object;"),
        );
        self.insns.push(Insn::NewArray {
            dst: array,
            length,
            ty,
        });
        for (position, (register, descriptor)) in (0..).zip(arguments) {
            let src = box_of(Basic::of(descriptor)).map_or(register, |(class, _)| {
                self.call(
                    InvokeKind::Static,
                    (class, "valueOf", &format!("({descriptor}){class}")),
                    &[register],
                    Reg(2),
                )
            });
            self.constant(index, position);
            self.insns.push(Insn::ArrayPut {
                access: Access::Object,
                src,
                array,
                index,
            });
        }
        array
    }

    /// Returns a value of the method's own type.
    pub fn leave(&mut self, src: Reg) {
        let result = return_type(self.signature);
        self.insns.push(if result == "V" {
            Insn::ReturnVoid
        } else {
            Insn::Return {
                width: width(result),
                src,
            }
        });
    }

    /// Returns an object, cast or unboxed to the method's own type.
    pub fn leave_with_object(&mut self, object: Reg) {
        let result = return_type(self.signature);
        let opened = box_of(Basic::of(result));
        if result != "V" && result != OBJECT {
            let ty = self.type_index(opened.map_or(result, |(class, _)| class));
            self.insns.push(Insn::CheckCast { object, ty });
        }
        let open = |(class, name)| {
            self.call(
                InvokeKind::Virtual,
                (class, name, &format!("(){result}")),
                &[object],
                Reg(0),
            )
        };
        let value = opened.map_or(object, open);
        self.leave(value);
    }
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
            fields: 1,
            methods: self.callees.len() as u32,
            classes: 1,
            ..PoolSizes::default()
        }
    }

    fn string(&self, _: StringIdx) -> Result<Vec<u16>> {
        absent()
    }

    fn type_descriptor(&self, index: TypeIdx) -> Result<&str> {
        self.types
            .get(index.index())
            .map_or_else(absent, |descriptor| Ok(descriptor.as_str()))
    }

    fn signature(&self, _: ProtoIdx) -> Result<&str> {
        absent()
    }

    fn field(&self, _: FieldIdx) -> Result<FieldRef<'_>> {
        Ok(FieldRef {
            class: TypeIdx(0),
            name: "data",
            descriptor: OBJECT,
        })
    }

    fn method(&self, index: MethodIdx) -> Result<MethodRef<'_>> {
        self.callees
            .get(index.index())
            .map_or_else(absent, |(class, name, signature)| {
                Ok(MethodRef {
                    class: *class,
                    name,
                    signature,
                })
            })
    }

    fn method_handle(&self, _: MethodHandleIdx) -> Result<MethodHandleRef> {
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
        let methods = (0..)
            .zip(&self.methods)
            .map(|(index, (name, signature, flags, _))| MethodDef {
                name,
                signature,
                flags: *flags,
                code: Some(CodeId(index)),
            });
        Ok(ClassDef {
            descriptor: &self.types[0],
            flags: self.flags,
            superclass: Some(&self.types[1]),
            interfaces: self.types[2..][..self.interfaces]
                .iter()
                .map(String::as_str)
                .collect(),
            source_file: None,
            nest_host: None,
            fields: vec![FieldDef {
                name: "data",
                descriptor: OBJECT,
                flags,
                initial: None,
            }],
            methods: methods.collect(),
        })
    }

    fn annotations(&self, _: ClassIdx, _: Annotated) -> Result<Vec<(Visibility, Annotation<'_>)>> {
        Ok(Vec::new())
    }

    fn code(&self, code: CodeId) -> Result<Code> {
        self.methods
            .get(code.0 as usize)
            .map_or_else(absent, |method| Ok(method.3.clone()))
    }

    fn line(&self, _: CodeId, _: u32) -> Option<u32> {
        None
    }
}
