//! Writing the methods of a [`Synthetic`] class.

use dex_format::descriptor::{parameters, return_type};
use dex_format::ir::{Access, Code, Insn, InvokeKind, Pc, Reg, Width};
use dex_format::unit::FieldIdx;

use super::{OBJECT, Synthetic};
use crate::Basic;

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

/// The descriptors of a method's arguments, the receiver first.
fn argument_types(signature: &str, is_static: bool) -> impl Iterator<Item = &str> {
    let receiver = (!is_static).then_some(OBJECT);
    receiver.into_iter().chain(parameters(signature))
}

/// Writes one method.
pub(crate) struct MethodWriter<'a> {
    class: &'a mut Synthetic,
    signature: &'a str,
    registers: u16,
    /// The register and descriptor of each argument, the receiver first.
    pub arguments: Vec<(Reg, &'a str)>,
    pub insns: Vec<Insn>,
}

impl<'a> MethodWriter<'a> {
    pub(super) fn new(class: &'a mut Synthetic, signature: &'a str, is_static: bool) -> Self {
        let mut arguments = Vec::new();
        let mut registers = LOCALS;
        for descriptor in argument_types(signature, is_static) {
            arguments.push((Reg(registers), descriptor));
            registers += 1 + u16::from(Basic::of(descriptor).is_wide());
        }
        MethodWriter {
            class,
            signature,
            registers,
            arguments,
            insns: Vec::new(),
        }
    }

    pub(super) fn finish(self) -> Code {
        Code {
            registers: self.registers,
            ins: self.registers - LOCALS,
            offsets: (0..self.insns.len() as u32).collect(),
            insns: self.insns,
            tries: Vec::new(),
        }
    }

    /// The register of an argument. The receiver, if there is one, is the first.
    pub fn argument(&self, position: usize) -> Reg {
        let (register, _) = self.arguments[position];
        register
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
        let types = argument_types(signature, kind == InvokeKind::Static);
        let mut registers = Vec::new();
        for (descriptor, &register) in types.zip(args) {
            registers.push(register);
            if width(descriptor) == Width::Wide {
                registers.push(Reg(register.0 + 1));
            }
        }
        let method = self.class.add_callee(class, name, signature);
        self.insns.push(Insn::Invoke {
            kind,
            method,
            args: registers.into(),
        });
        let result = return_type(signature);
        if result != "V" {
            self.insns.push(Insn::MoveResult {
                width: width(result),
                dst,
            });
        }
        dst
    }

    /// Boxes the arguments from `first` on into a new `Object[]` in register 0. It uses registers 1
    /// and 2 too.
    pub fn pack_arguments(&mut self, first: usize) -> Reg {
        let array = Reg(0);
        let index = Reg(1);
        let arguments = self.arguments[first..].to_vec();
        let length = self.constant(index, arguments.len() as i32);
        let ty = self.class.type_index("[Ljava/lang/Object;");
        self.insns.push(Insn::NewArray {
            dst: array,
            length,
            ty,
        });
        for (position, (register, descriptor)) in (0..).zip(arguments) {
            let src = self.boxed(register, descriptor, Reg(2));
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

    /// The register that holds a value as an object: its own, or `dst` if it needs a box.
    fn boxed(&mut self, value: Reg, descriptor: &str, dst: Reg) -> Reg {
        let Some((class, _)) = box_of(Basic::of(descriptor)) else {
            return value;
        };
        let signature = format!("({descriptor}){class}");
        self.call(
            InvokeKind::Static,
            (class, "valueOf", &signature),
            &[value],
            dst,
        )
    }

    /// Returns a value of the method's own type.
    pub fn leave(&mut self, src: Reg) {
        let result = return_type(self.signature);
        let insn = match result {
            "V" => Insn::ReturnVoid,
            _ => Insn::Return {
                width: width(result),
                src,
            },
        };
        self.insns.push(insn);
    }

    /// Returns an object, cast or unboxed to the method's own type.
    pub fn leave_with_object(&mut self, object: Reg) {
        let result = return_type(self.signature);
        let Some((class, opener)) = box_of(Basic::of(result)) else {
            if result != "V" && result != OBJECT {
                self.cast(object, result);
            }
            return self.leave(object);
        };
        self.cast(object, class);
        let signature = format!("(){result}");
        let callee = (class, opener, signature.as_str());
        let value = self.call(InvokeKind::Virtual, callee, &[object], Reg(0));
        self.leave(value);
    }

    fn cast(&mut self, object: Reg, class: &str) {
        let ty = self.class.type_index(class);
        self.insns.push(Insn::CheckCast { object, ty });
    }
}
