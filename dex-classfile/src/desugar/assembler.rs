//! Writes the bodies of synthetic methods.

use dex_format::descriptor::{parameters, return_type};
use dex_format::ir::{Code, Cond, Insn, InvokeKind, Num, Pc, Reg, UnOp, Width};
use dex_format::unit::{FieldIdx, MethodIdx};

use super::bad_arguments;
use crate::Result;
use crate::descriptors::{self, OBJECT, STRING, SUPPORT, size, width};
use crate::pool::ConstantPool;

pub const BUILDER: &str = "Ljava/lang/StringBuilder;";

struct PrimitiveType {
    descriptor: &'static str,
    /// The descriptor of its box.
    boxed: &'static str,
    name: &'static str,
}

const fn primitive(
    descriptor: &'static str,
    boxed: &'static str,
    name: &'static str,
) -> PrimitiveType {
    PrimitiveType {
        descriptor,
        boxed,
        name,
    }
}

static PRIMITIVES: [PrimitiveType; 8] = [
    primitive("Z", "Ljava/lang/Boolean;", "boolean"),
    primitive("B", "Ljava/lang/Byte;", "byte"),
    primitive("C", "Ljava/lang/Character;", "char"),
    primitive("S", "Ljava/lang/Short;", "short"),
    primitive("I", "Ljava/lang/Integer;", "int"),
    primitive("J", "Ljava/lang/Long;", "long"),
    primitive("F", "Ljava/lang/Float;", "float"),
    primitive("D", "Ljava/lang/Double;", "double"),
];

impl PrimitiveType {
    fn of(descriptor: &str) -> Option<&'static PrimitiveType> {
        PRIMITIVES.iter().find(|ty| ty.descriptor == descriptor)
    }

    fn in_box(class: &str) -> Option<&'static PrimitiveType> {
        PRIMITIVES.iter().find(|ty| ty.boxed == class)
    }
}

/// The box of a primitive type.
pub fn box_of(descriptor: &str) -> Option<&'static str> {
    Some(PrimitiveType::of(descriptor)?.boxed)
}

/// A method that synthetic code calls.
#[derive(Clone, Copy)]
pub struct NamedMethod<'a> {
    class: &'a str,
    name: &'a str,
    signature: &'a str,
}

impl<'a> NamedMethod<'a> {
    pub const fn new(class: &'a str, name: &'a str, signature: &'a str) -> Self {
        NamedMethod {
            class,
            name,
            signature,
        }
    }
}

/// Compares two objects, either of which may be null.
pub const EQUALS: NamedMethod =
    NamedMethod::new(SUPPORT, "equals", "(Ljava/lang/Object;Ljava/lang/Object;)Z");

/// The `StringBuilder.append` that converts a type as string concatenation does.
pub fn append_method(pool: &mut ConstantPool, descriptor: &str) -> MethodIdx {
    let parameter = match descriptor {
        "B" | "S" => "I",
        "Z" | "C" | "I" | "J" | "F" | "D" | STRING => descriptor,
        _ => OBJECT,
    };
    pool.add_method(BUILDER, "append", &["(", parameter, ")", BUILDER].concat())
}

fn num(descriptor: &str) -> Num {
    match descriptor {
        "J" => Num::Long,
        "F" => Num::Float,
        "D" => Num::Double,
        _ => Num::Int,
    }
}

/// A register, or a pair.
#[derive(Clone, Copy)]
pub struct SizedReg {
    pub reg: Reg,
    pub width: Width,
}

impl SizedReg {
    pub fn object(reg: Reg) -> SizedReg {
        SizedReg {
            reg,
            width: Width::Object,
        }
    }

    pub fn of_type(reg: Reg, descriptor: &str) -> SizedReg {
        SizedReg {
            reg,
            width: width(descriptor),
        }
    }
}

/// An argument list, which names both registers of a pair.
pub fn registers(operands: &[SizedReg]) -> Box<[Reg]> {
    let mut registers = Vec::new();
    for &SizedReg { reg, width } in operands {
        registers.extend((reg.0..reg.0 + size(width)).map(Reg));
    }
    registers.into()
}

/// One method body. Its temporaries are register pairs, which callers name by number.
pub struct BodyAssembler<'a> {
    pub pool: &'a mut ConstantPool,
    insns: Vec<Insn>,
    first_argument: u16,
    ins: u16,
    /// The receiver, if there is one, then the parameters.
    pub arguments: Vec<SizedReg>,
}

/// The register pair of a temporary.
pub fn temporary(index: usize) -> Reg {
    Reg(2 * index as u16)
}

impl<'a> BodyAssembler<'a> {
    pub fn new(
        pool: &'a mut ConstantPool,
        signature: &str,
        is_static: bool,
        temporaries: usize,
    ) -> Result<Self> {
        let ins = descriptors::argument_registers(signature, is_static)?;
        let first_argument = temporary(temporaries).0;
        let mut next = first_argument;
        let mut arguments = Vec::new();
        if !is_static {
            arguments.push(SizedReg::object(Reg(next)));
            next += 1;
        }
        for parameter in parameters(signature) {
            let argument = SizedReg::of_type(Reg(next), parameter);
            next += size(argument.width);
            arguments.push(argument);
        }
        Ok(BodyAssembler {
            arguments,
            pool,
            insns: Vec::with_capacity(8),
            first_argument,
            ins,
        })
    }

    pub fn emit(&mut self, insn: Insn) {
        self.insns.push(insn);
    }

    fn next_pc(&self) -> Pc {
        Pc(self.insns.len() as u32)
    }

    /// Emits a forward branch on two registers, to be completed by [`Self::bind`].
    pub fn branch(&mut self, cond: Cond, a: Reg, b: Reg) -> Pc {
        let here = self.next_pc();
        self.emit(Insn::If {
            cond,
            a,
            b,
            target: here,
        });
        here
    }

    /// Emits a forward branch that compares with zero, to be completed by [`Self::bind`].
    pub fn branch_zero(&mut self, cond: Cond, a: Reg) -> Pc {
        let here = self.next_pc();
        self.emit(Insn::IfZero {
            cond,
            a,
            target: here,
        });
        here
    }

    /// Makes a branch lead to the next instruction.
    pub fn bind(&mut self, branch: Pc) {
        let here = self.next_pc();
        if let Insn::If { target, .. } | Insn::IfZero { target, .. } =
            &mut self.insns[branch.index()]
        {
            *target = here;
        }
    }

    /// Calls the constructor of `class` that has this signature.
    pub fn construct(&mut self, class: &str, signature: &str, args: &[SizedReg]) {
        let constructor = NamedMethod::new(class, "<init>", signature);
        self.invoke(InvokeKind::Direct, constructor, args);
    }

    fn invoke(&mut self, kind: InvokeKind, method: NamedMethod, args: &[SizedReg]) {
        let method = self
            .pool
            .add_method(method.class, method.name, method.signature);
        self.emit(Insn::Invoke {
            kind,
            method,
            args: registers(args),
        });
    }

    /// Calls a method and puts its result in `dst`.
    pub fn call(
        &mut self,
        kind: InvokeKind,
        method: NamedMethod,
        args: &[SizedReg],
        dst: Reg,
    ) -> SizedReg {
        self.invoke(kind, method, args);
        self.result(return_type(method.signature), dst)
    }

    pub fn result(&mut self, descriptor: &str, dst: Reg) -> SizedReg {
        self.emit(Insn::MoveResult {
            width: width(descriptor),
            dst,
        });
        SizedReg::of_type(dst, descriptor)
    }

    pub fn int(&mut self, value: i32, dst: Reg) -> SizedReg {
        self.emit(Insn::Const { dst, value });
        SizedReg::of_type(dst, "I")
    }

    pub fn string(&mut self, text: &str, dst: Reg) -> SizedReg {
        let string = self.pool.add_string(text.encode_utf16().collect());
        self.emit(Insn::ConstString { dst, string });
        SizedReg::object(dst)
    }

    pub fn class(&mut self, descriptor: &str, dst: Reg) -> SizedReg {
        let ty = self.pool.add_type(descriptor);
        self.emit(Insn::ConstClass { dst, ty });
        SizedReg::object(dst)
    }

    pub fn new_instance(&mut self, descriptor: &str, dst: Reg) -> SizedReg {
        let ty = self.pool.add_type(descriptor);
        self.emit(Insn::NewInstance { dst, ty });
        SizedReg::object(dst)
    }

    pub fn get(&mut self, object: Reg, field: FieldIdx, descriptor: &str, dst: Reg) -> SizedReg {
        self.emit(Insn::InstanceGet {
            access: descriptors::access(descriptor),
            dst,
            object,
            field,
        });
        SizedReg::of_type(dst, descriptor)
    }

    pub fn instance_of(&mut self, object: Reg, descriptor: &str, dst: Reg) {
        let ty = self.pool.add_type(descriptor);
        self.emit(Insn::InstanceOf { dst, object, ty });
    }

    pub fn cast(&mut self, object: Reg, from: &str, to: &str) {
        if to != from && to != OBJECT {
            let ty = self.pool.add_type(to);
            self.emit(Insn::CheckCast { object, ty });
        }
    }

    pub fn leave(&mut self, result: SizedReg) {
        self.emit(Insn::Return {
            width: result.width,
            src: result.reg,
        });
    }

    /// Casts, boxes, unboxes or widens a value, using `dst` if it cannot stay where it is.
    pub fn convert(&mut self, value: SizedReg, from: &str, to: &str, dst: Reg) -> Result<SizedReg> {
        if from == "V" || to == "V" {
            return Err(bad_arguments());
        }
        match (PrimitiveType::of(from), PrimitiveType::of(to)) {
            (None, None) => {
                self.cast(value.reg, from, to);
                Ok(value)
            }
            (Some(_), Some(_)) => Ok(self.widen(value, from, to, dst)),
            (Some(from), None) => Ok(self.box_value(value, from, to, dst)),
            (None, Some(to)) => Ok(self.unbox_value(value, from, to, dst)),
        }
    }

    fn widen(&mut self, value: SizedReg, from: &str, to: &str, dst: Reg) -> SizedReg {
        if num(from) == num(to) {
            return value;
        }
        self.emit(Insn::Unary {
            op: UnOp::Convert(num(from), num(to)),
            dst,
            src: value.reg,
        });
        SizedReg::of_type(dst, to)
    }

    /// Puts a value in the box that `to` is, or in its own box if `to` is some other class.
    fn box_value(&mut self, value: SizedReg, from: &PrimitiveType, to: &str, dst: Reg) -> SizedReg {
        let held = PrimitiveType::in_box(to).unwrap_or(from);
        let value = self.widen(value, from.descriptor, held.descriptor, dst);
        let signature = ["(", held.descriptor, ")", held.boxed].concat();
        let value_of = NamedMethod::new(held.boxed, "valueOf", &signature);
        self.call(InvokeKind::Static, value_of, &[value], dst)
    }

    /// Takes a value out of the box that `from` is. If `from` is some other class, any `Number`
    /// will do for a number.
    fn unbox_value(
        &mut self,
        value: SizedReg,
        from: &str,
        to: &PrimitiveType,
        dst: Reg,
    ) -> SizedReg {
        let held = PrimitiveType::in_box(from).unwrap_or(to);
        let is_number = !matches!(held.descriptor, "Z" | "C");
        let class = if is_number && held.boxed != from {
            "Ljava/lang/Number;"
        } else {
            held.boxed
        };
        self.cast(value.reg, from, class);
        let name = [held.name, "Value"].concat();
        let signature = ["()", held.descriptor].concat();
        let getter = NamedMethod::new(class, &name, &signature);
        let value = self.call(InvokeKind::Virtual, getter, &[value], dst);
        self.widen(value, held.descriptor, to.descriptor, dst)
    }

    pub fn finish(self) -> Code {
        let offsets = (0..self.insns.len() as u32).collect();
        Code {
            registers: self.first_argument + self.ins,
            ins: self.ins,
            insns: self.insns,
            offsets,
            tries: Vec::new(),
        }
    }
}
