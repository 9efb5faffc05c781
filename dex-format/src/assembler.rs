//! Writes methods in the register IR, for the classes that dexlift makes itself: lambdas, proxies
//! and the like.
//!
//! Nothing is checked here. What is written goes through the verifier, like any other code.

use crate::Primitive;
use crate::descriptor::{parameters, return_type};
use crate::ir::{Access, Code, Cond, Insn, InvokeKind, Num, Pc, Reg, UnOp, Width};
use crate::unit::{FieldIdx, MethodIdx, TypeIdx};

const OBJECT: &str = "Ljava/lang/Object;";

/// The pool of the class that is being written.
pub trait GrowingPool {
    /// The index of a type, which is added if need be.
    fn add_type(&mut self, descriptor: &str) -> TypeIdx;

    /// The index of a method of any class, which is added if need be.
    fn add_method(&mut self, class: &str, name: &str, signature: &str) -> MethodIdx;
}

/// A method that synthetic code calls.
#[derive(Clone, Copy)]
pub struct NamedMethod<'a> {
    class: &'a str,
    name: &'a str,
    signature: &'a str,
}

impl<'a> NamedMethod<'a> {
    /// The method with this name and signature, in the class with this descriptor.
    pub const fn new(class: &'a str, name: &'a str, signature: &'a str) -> Self {
        NamedMethod {
            class,
            name,
            signature,
        }
    }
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
    /// The register, or the lower of the pair.
    pub reg: Reg,
    /// What it holds.
    pub width: Width,
}

impl SizedReg {
    /// A register that holds a reference.
    pub fn object(reg: Reg) -> SizedReg {
        SizedReg {
            reg,
            width: Width::Object,
        }
    }

    /// The register or pair at `reg`, for the type with this descriptor.
    pub fn of_type(reg: Reg, descriptor: &str) -> SizedReg {
        SizedReg {
            reg,
            width: Width::of(descriptor),
        }
    }
}

/// An argument list, which names both registers of a pair.
pub fn registers(operands: &[SizedReg]) -> Box<[Reg]> {
    let mut registers = Vec::new();
    for &SizedReg { reg, width } in operands {
        registers.extend((reg.0..reg.0 + width.size()).map(Reg));
    }
    registers.into()
}

/// One method body. Its temporaries are register pairs, which callers name by number.
pub struct BodyAssembler<'a, P> {
    /// Where the types and methods that it names are put.
    pub pool: &'a mut P,
    /// The method's own signature.
    pub signature: &'a str,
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

impl<'a, P: GrowingPool> BodyAssembler<'a, P> {
    /// An empty body, with this many temporaries below its arguments.
    pub fn new(pool: &'a mut P, signature: &'a str, is_static: bool, temporaries: usize) -> Self {
        let first_argument = temporary(temporaries).0;
        let mut next = first_argument;
        let mut arguments = Vec::new();
        if !is_static {
            arguments.push(SizedReg::object(Reg(next)));
            next += 1;
        }
        for parameter in parameters(signature) {
            let argument = SizedReg::of_type(Reg(next), parameter);
            next += argument.width.size();
            arguments.push(argument);
        }
        BodyAssembler {
            pool,
            signature,
            insns: Vec::with_capacity(8),
            first_argument,
            ins: next - first_argument,
            arguments,
        }
    }

    /// Adds an instruction.
    pub fn emit(&mut self, insn: Insn) {
        self.insns.push(insn);
    }

    /// Where the next instruction will be.
    pub fn next_pc(&self) -> Pc {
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

    /// Emits a jump, to be completed by [`Self::bind`] or [`Self::lead`].
    pub fn jump(&mut self) -> Pc {
        let here = self.next_pc();
        self.emit(Insn::Goto { target: here });
        here
    }

    /// Makes a branch lead to the next instruction.
    pub fn bind(&mut self, branch: Pc) {
        self.lead(branch, self.next_pc());
    }

    /// Makes a branch lead to any instruction.
    pub fn lead(&mut self, branch: Pc, to: Pc) {
        if let Insn::If { target, .. } | Insn::IfZero { target, .. } | Insn::Goto { target } =
            &mut self.insns[branch.index()]
        {
            *target = to;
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

    /// Calls a method and puts its result, if it has one, in `dst`.
    pub fn call(
        &mut self,
        kind: InvokeKind,
        method: NamedMethod,
        args: &[SizedReg],
        dst: Reg,
    ) -> SizedReg {
        self.invoke(kind, method, args);
        match return_type(method.signature) {
            "V" => SizedReg::object(dst),
            returned => self.result(returned, dst),
        }
    }

    /// Takes the result of the call that has just been emitted.
    pub fn result(&mut self, descriptor: &str, dst: Reg) -> SizedReg {
        self.emit(Insn::MoveResult {
            width: Width::of(descriptor),
            dst,
        });
        SizedReg::of_type(dst, descriptor)
    }

    /// Loads a constant.
    pub fn int(&mut self, value: i32, dst: Reg) -> SizedReg {
        self.emit(Insn::Const { dst, value });
        SizedReg::of_type(dst, "I")
    }

    /// Loads a `java.lang.Class`.
    pub fn class(&mut self, descriptor: &str, dst: Reg) -> SizedReg {
        let ty = self.pool.add_type(descriptor);
        self.emit(Insn::ConstClass { dst, ty });
        SizedReg::object(dst)
    }

    /// Makes an instance, which is still to be constructed.
    pub fn new_instance(&mut self, descriptor: &str, dst: Reg) -> SizedReg {
        let ty = self.pool.add_type(descriptor);
        self.emit(Insn::NewInstance { dst, ty });
        SizedReg::object(dst)
    }

    /// Makes an `Object[]` in `dst`, and overwrites `scratch`.
    pub fn new_object_array(&mut self, length: usize, dst: Reg, scratch: Reg) -> SizedReg {
        let length = self.int(length as i32, scratch).reg;
        let ty = self.pool.add_type("[Ljava/lang/Object;");
        self.emit(Insn::NewArray { dst, length, ty });
        SizedReg::object(dst)
    }

    /// Stores the object in `src` at a constant index, and overwrites `scratch`.
    pub fn put_element(&mut self, array: Reg, index: i32, src: Reg, scratch: Reg) {
        let index = self.int(index, scratch).reg;
        self.emit(Insn::ArrayPut {
            access: Access::Object,
            src,
            array,
            index,
        });
    }

    /// Reads an instance field, whose type has this descriptor.
    pub fn get(&mut self, object: Reg, field: FieldIdx, descriptor: &str, dst: Reg) -> SizedReg {
        self.emit(Insn::InstanceGet {
            access: Access::of(descriptor),
            dst,
            object,
            field,
        });
        SizedReg::of_type(dst, descriptor)
    }

    /// Sets `dst` to whether an object is an instance of a type.
    pub fn instance_of(&mut self, object: Reg, descriptor: &str, dst: Reg) {
        let ty = self.pool.add_type(descriptor);
        self.emit(Insn::InstanceOf { dst, object, ty });
    }

    /// Casts an object, unless its type plainly fits.
    pub fn cast(&mut self, object: Reg, from: &str, to: &str) {
        if to != from && to != OBJECT {
            let ty = self.pool.add_type(to);
            self.emit(Insn::CheckCast { object, ty });
        }
    }

    /// Returns a value.
    pub fn leave(&mut self, result: SizedReg) {
        self.emit(Insn::Return {
            width: result.width,
            src: result.reg,
        });
    }

    /// Casts, boxes, unboxes or converts a value, using `dst` if it cannot stay where it is.
    /// Neither type may be `void`.
    pub fn convert(&mut self, value: SizedReg, from: &str, to: &str, dst: Reg) -> SizedReg {
        match (Primitive::of(from), Primitive::of(to)) {
            (None, None) => {
                self.cast(value.reg, from, to);
                value
            }
            (Some(_), Some(_)) => self.convert_number(value, from, to, dst),
            (Some(from), None) => self.box_value(value, from, to, dst),
            (None, Some(to)) => self.unbox_value(value, from, to, dst),
        }
    }

    fn convert_number(&mut self, value: SizedReg, from: &str, to: &str, dst: Reg) -> SizedReg {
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
    fn box_value(&mut self, value: SizedReg, from: &Primitive, to: &str, dst: Reg) -> SizedReg {
        let held = Primitive::in_box(to).unwrap_or(from);
        let value = self.convert_number(value, from.descriptor, held.descriptor, dst);
        let signature = held.value_of_signature();
        let value_of = NamedMethod::new(held.box_class, "valueOf", &signature);
        self.call(InvokeKind::Static, value_of, &[value], dst)
    }

    /// Takes a value out of the box that `from` is. If `from` is some other class, any `Number`
    /// will do for a number.
    fn unbox_value(&mut self, value: SizedReg, from: &str, to: &Primitive, dst: Reg) -> SizedReg {
        let held = Primitive::in_box(from).unwrap_or(to);
        let is_number = !matches!(held.descriptor, "Z" | "C");
        let class = if is_number && held.box_class != from {
            "Ljava/lang/Number;"
        } else {
            held.box_class
        };
        self.cast(value.reg, from, class);
        let name = [held.name, "Value"].concat();
        let signature = ["()", held.descriptor].concat();
        let getter = NamedMethod::new(class, &name, &signature);
        let value = self.call(InvokeKind::Virtual, getter, &[value], dst);
        self.convert_number(value, held.descriptor, to.descriptor, dst)
    }

    /// The finished body.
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
