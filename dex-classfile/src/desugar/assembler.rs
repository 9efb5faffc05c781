//! Writes the bodies of synthetic methods.

use dex_format::descriptor::return_type;
use dex_format::ir::{Code, Cond, Insn, InvokeKind, Num, Pc, Reg, UnOp, Width};
use dex_format::unit::{FieldIdx, MethodIdx};

use super::bad_arguments;
use crate::Result;
use crate::descriptors::{self, OBJECT, STRING, size, width};
use crate::pool::Pool;

pub const BUILDER: &str = "Ljava/lang/StringBuilder;";

/// Each primitive type, its box and its name.
const PRIMITIVES: [(&str, &str, &str); 8] = [
    ("Z", "Ljava/lang/Boolean;", "boolean"),
    ("B", "Ljava/lang/Byte;", "byte"),
    ("C", "Ljava/lang/Character;", "char"),
    ("S", "Ljava/lang/Short;", "short"),
    ("I", "Ljava/lang/Integer;", "int"),
    ("J", "Ljava/lang/Long;", "long"),
    ("F", "Ljava/lang/Float;", "float"),
    ("D", "Ljava/lang/Double;", "double"),
];

/// The box of a primitive type.
pub fn box_of(descriptor: &str) -> Option<&'static str> {
    PRIMITIVES
        .iter()
        .find(|primitive| primitive.0 == descriptor)
        .map(|primitive| primitive.1)
}

/// The `StringBuilder.append` that converts a type as string concatenation does.
pub fn append_method(pool: &mut Pool, descriptor: &str) -> MethodIdx {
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
pub struct Operand(pub Reg, pub Width);

pub fn registers(operands: &[Operand]) -> Box<[Reg]> {
    operands
        .iter()
        .flat_map(|&Operand(reg, width)| (reg.0..reg.0 + size(width)).map(Reg))
        .collect()
}

/// One method body. Its temporaries are register pairs, which callers name by number.
pub struct Assembler<'a> {
    pub pool: &'a mut Pool,
    insns: Vec<Insn>,
    first_argument: u16,
    ins: u16,
    /// The receiver, if there is one, then the parameters.
    pub arguments: Vec<Operand>,
}

/// The register pair of a temporary.
pub fn temporary(index: usize) -> Reg {
    Reg(2 * index as u16)
}

impl<'a> Assembler<'a> {
    pub fn new(
        pool: &'a mut Pool,
        signature: &str,
        is_static: bool,
        temporaries: usize,
    ) -> Result<Self> {
        let ins = descriptors::argument_registers(signature, is_static)?;
        let first_argument = temporary(temporaries).0;
        let mut next = first_argument;
        let widths = dex_format::descriptor::parameters(signature).map(width);
        let arguments = (!is_static)
            .then_some(Width::Object)
            .into_iter()
            .chain(widths)
            .map(|width| {
                next += size(width);
                Operand(Reg(next - size(width)), width)
            });
        Ok(Assembler {
            arguments: arguments.collect(),
            pool,
            insns: Vec::with_capacity(8),
            first_argument,
            ins,
        })
    }

    pub fn emit(&mut self, insn: Insn) {
        self.insns.push(insn);
    }

    /// Emits a forward branch, to be completed by [`Self::bind`].
    pub fn branch(&mut self, cond: Cond, a: Reg, b: Option<Reg>) -> Pc {
        let target = Pc(self.insns.len() as u32);
        self.emit(b.map_or(Insn::IfZero { cond, a, target }, |b| Insn::If {
            cond,
            a,
            b,
            target,
        }));
        target
    }

    /// Makes a branch lead to the next instruction.
    pub fn bind(&mut self, branch: Pc) {
        let here = Pc(self.insns.len() as u32);
        if let Insn::If { target, .. } | Insn::IfZero { target, .. } =
            &mut self.insns[branch.index()]
        {
            *target = here;
        }
    }

    pub fn invoke(
        &mut self,
        kind: InvokeKind,
        class: &str,
        name: &str,
        signature: &str,
        args: &[Operand],
    ) {
        let method = self.pool.add_method(class, name, signature);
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
        method: [&str; 3],
        args: &[Operand],
        dst: Reg,
    ) -> Operand {
        let [class, name, signature] = method;
        self.invoke(kind, class, name, signature, args);
        self.result(return_type(signature), dst)
    }

    pub fn result(&mut self, descriptor: &str, dst: Reg) -> Operand {
        self.emit(Insn::MoveResult {
            width: width(descriptor),
            dst,
        });
        Operand(dst, width(descriptor))
    }

    pub fn int(&mut self, value: i32, dst: Reg) -> Operand {
        self.emit(Insn::Const { dst, value });
        Operand(dst, Width::Narrow)
    }

    pub fn string(&mut self, text: &str, dst: Reg) -> Operand {
        let string = self.pool.add_string(text.encode_utf16().collect());
        self.emit(Insn::ConstString { dst, string });
        Operand(dst, Width::Object)
    }

    pub fn class(&mut self, descriptor: &str, dst: Reg) -> Operand {
        let ty = self.pool.add_type(descriptor);
        self.emit(Insn::ConstClass { dst, ty });
        Operand(dst, Width::Object)
    }

    pub fn new_instance(&mut self, descriptor: &str, dst: Reg) -> Operand {
        let ty = self.pool.add_type(descriptor);
        self.emit(Insn::NewInstance { dst, ty });
        Operand(dst, Width::Object)
    }

    pub fn get(&mut self, object: Reg, field: FieldIdx, descriptor: &str, dst: Reg) -> Operand {
        self.emit(Insn::InstanceGet {
            access: descriptors::access(descriptor),
            dst,
            object,
            field,
        });
        Operand(dst, width(descriptor))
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

    pub fn leave(&mut self, Operand(src, width): Operand) {
        self.emit(Insn::Return { width, src });
    }

    /// Casts, boxes, unboxes or widens a value, using `dst` if it cannot stay where it is.
    pub fn convert(&mut self, value: Operand, from: &str, to: &str, dst: Reg) -> Result<Operand> {
        let unboxed = |descriptor: &str| {
            PRIMITIVES
                .iter()
                .find(|primitive| primitive.1 == descriptor)
        };
        match (box_of(from), box_of(to)) {
            _ if from == "V" || to == "V" => Err(bad_arguments()),
            (None, None) => {
                self.cast(value.0, from, to);
                Ok(value)
            }
            (Some(_), Some(_)) if num(from) == num(to) => Ok(value),
            (Some(_), Some(_)) => {
                self.emit(Insn::Unary {
                    op: UnOp::Convert(num(from), num(to)),
                    dst,
                    src: value.0,
                });
                Ok(Operand(dst, width(to)))
            }
            (Some(own_box), None) => {
                let (primitive, class) =
                    unboxed(to).map_or((from, own_box), |primitive| (primitive.0, primitive.1));
                let value = self.convert(value, from, primitive, dst)?;
                Ok(self.call(
                    InvokeKind::Static,
                    [class, "valueOf", &["(", primitive, ")", class].concat()],
                    &[value],
                    dst,
                ))
            }
            (None, Some(target_box)) => {
                let &(primitive, mut class, name) = unboxed(from)
                    .or(unboxed(target_box))
                    .ok_or_else(bad_arguments)?;
                if class != from && !matches!(primitive, "Z" | "C") {
                    class = "Ljava/lang/Number;";
                }
                self.cast(value.0, from, class);
                let method = [
                    class,
                    &[name, "Value"].concat(),
                    &["()", primitive].concat(),
                ];
                let value = self.call(InvokeKind::Virtual, method, &[value], dst);
                self.convert(value, primitive, to, dst)
            }
        }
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
