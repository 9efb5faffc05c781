//! A method in the register IR. An instruction takes the name of its first opcode, less the
//! encoding's suffix.

use std::fmt::{self, Display, Formatter, from_fn};

use super::names::{entry, list};
use crate::ir::{Code, Insn, Pc, Reg};
use crate::opcodes::{OPCODES, Op, Operand};
use crate::unit::Unit;

impl Display for Reg {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        write!(f, "v{}", self.0)
    }
}

impl Display for Pc {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        write!(f, "@{}", self.0)
    }
}

/// A method's body, one instruction a line after its position and its original offset.
pub fn ir(unit: &dyn Unit, code: &Code) -> impl Display {
    from_fn(move |f| {
        writeln!(f, "  .registers {} ({} in)", code.registers, code.ins)?;
        for (pc, (instruction, offset)) in code.insns.iter().zip(&code.offsets).enumerate() {
            writeln!(f, "  @{pc:<3} [{offset:04x}] {}", insn(unit, instruction))?;
        }
        tries(f, unit, code, |pc| pc)
    })
}

pub(super) fn tries<T: Display>(
    f: &mut Formatter,
    unit: &dyn Unit,
    code: &Code,
    label: impl Fn(Pc) -> T,
) -> fmt::Result {
    for block in &code.tries {
        let handlers = block.handlers.iter().map(|handler| {
            let target = label(handler.target);
            match handler.ty {
                Some(ty) => format!("{}: {target}", entry(unit, Operand::Type, ty.0)),
                None => format!("any: {target}"),
            }
        });
        let start = label(block.start);
        let end = label(block.end);
        writeln!(f, "  .try {start} .. {end} {{{}}}", list(handlers))?;
    }
    Ok(())
}

/// The elements of a `fill-array-data`, after their width.
pub(super) fn table(width: usize, bytes: &[u8]) -> impl Display {
    from_fn(move |f| {
        let elements = bytes.chunks(width.max(1)).map(signed_little_endian);
        write!(f, "{width} {{{}}}", list(elements))
    })
}

fn signed_little_endian(bytes: &[u8]) -> i64 {
    let is_negative = bytes.last().is_some_and(|&top| top >= 0x80);
    let mut value = if is_negative { -1 } else { 0 };
    for &byte in bytes.iter().rev() {
        value = value << 8 | i64::from(byte);
    }
    value
}

fn write_mnemonic(f: &mut Formatter, op: Op) -> fmt::Result {
    // The IR has one form for both kinds of switch.
    if op == Op::PackedSwitch {
        return f.write_str("switch");
    }
    match OPCODES.iter().flatten().find(|opcode| opcode.op == op) {
        Some(opcode) => {
            let (stem, _suffix) = opcode.name.split_once('/').unwrap_or((opcode.name, ""));
            f.write_str(stem)
        }
        None => write!(f, "{op:?}"),
    }
}

/// One instruction, with its pool entries looked up in `unit`.
pub fn insn(unit: &dyn Unit, insn: &Insn) -> impl Display {
    from_fn(move |f| {
        let mut show = |op: Op, operands: &[&dyn Display]| {
            write_mnemonic(f, op)?;
            if operands.is_empty() {
                Ok(())
            } else {
                write!(f, " {}", list(operands.iter()))
            }
        };
        let pool = |kind, index| entry(unit, kind, index);
        let registers = |args: &[Reg]| format!("{{{}}}", list(args.iter()));
        match insn {
            Insn::Nop => show(Op::Nop, &[]),
            Insn::Move { width, dst, src } => show(Op::Move(*width), &[dst, src]),
            Insn::MoveResult { width, dst } => show(Op::MoveResult(*width), &[dst]),
            Insn::MoveException { dst } => show(Op::MoveException, &[dst]),
            Insn::ReturnVoid => show(Op::ReturnVoid, &[]),
            Insn::Return { width, src } => show(Op::Return(*width), &[src]),
            Insn::Const { dst, value } => show(Op::Const, &[dst, &format_args!("#{value}")]),
            Insn::ConstWide { dst, value } => {
                show(Op::ConstWide, &[dst, &format_args!("#{value}")])
            }
            Insn::ConstString { dst, string } => {
                show(Op::ConstString, &[dst, &pool(Operand::String, string.0)])
            }
            Insn::ConstClass { dst, ty } => {
                show(Op::ConstClass, &[dst, &pool(Operand::Type, ty.0)])
            }
            Insn::ConstMethodHandle { dst, handle } => show(
                Op::ConstMethodHandle,
                &[dst, &pool(Operand::MethodHandle, handle.0)],
            ),
            Insn::ConstMethodType { dst, proto } => {
                show(Op::ConstMethodType, &[dst, &pool(Operand::Proto, proto.0)])
            }
            Insn::MonitorEnter { object } => show(Op::MonitorEnter, &[object]),
            Insn::MonitorExit { object } => show(Op::MonitorExit, &[object]),
            Insn::CheckCast { object, ty } => {
                show(Op::CheckCast, &[object, &pool(Operand::Type, ty.0)])
            }
            Insn::InstanceOf { dst, object, ty } => {
                show(Op::InstanceOf, &[dst, object, &pool(Operand::Type, ty.0)])
            }
            Insn::ArrayLength { dst, array } => show(Op::ArrayLength, &[dst, array]),
            Insn::NewInstance { dst, ty } => {
                show(Op::NewInstance, &[dst, &pool(Operand::Type, ty.0)])
            }
            Insn::NewArray { dst, length, ty } => {
                show(Op::NewArray, &[dst, length, &pool(Operand::Type, ty.0)])
            }
            Insn::FilledNewArray { ty, args } => show(
                Op::FilledNewArray,
                &[&registers(args), &pool(Operand::Type, ty.0)],
            ),
            Insn::FillArrayData { array, data } => show(
                Op::FillArrayData,
                &[array, &table(data.width.into(), &data.bytes)],
            ),
            Insn::Throw { exception } => show(Op::Throw, &[exception]),
            Insn::Goto { target } => show(Op::Goto, &[target]),
            Insn::Switch { key, cases } => {
                let cases = list(cases.iter().map(|(key, target)| format!("{key}: {target}")));
                show(Op::PackedSwitch, &[key, &format_args!("{{{cases}}}")])
            }
            Insn::Cmp { op, dst, a, b } => show(Op::Cmp(*op), &[dst, a, b]),
            Insn::If { cond, a, b, target } => show(Op::If(*cond), &[a, b, target]),
            Insn::IfZero { cond, a, target } => show(Op::IfZero(*cond), &[a, target]),
            Insn::ArrayGet {
                access,
                dst,
                array,
                index,
            } => show(Op::ArrayGet(*access), &[dst, array, index]),
            Insn::ArrayPut {
                access,
                src,
                array,
                index,
            } => show(Op::ArrayPut(*access), &[src, array, index]),
            Insn::InstanceGet {
                access,
                dst,
                object,
                field,
            } => show(
                Op::InstanceGet(*access),
                &[dst, object, &pool(Operand::Field, field.0)],
            ),
            Insn::InstancePut {
                access,
                src,
                object,
                field,
            } => show(
                Op::InstancePut(*access),
                &[src, object, &pool(Operand::Field, field.0)],
            ),
            Insn::StaticGet { access, dst, field } => show(
                Op::StaticGet(*access),
                &[dst, &pool(Operand::Field, field.0)],
            ),
            Insn::StaticPut { access, src, field } => show(
                Op::StaticPut(*access),
                &[src, &pool(Operand::Field, field.0)],
            ),
            Insn::Invoke { kind, method, args } => show(
                Op::Invoke(*kind),
                &[&registers(args), &pool(Operand::Method, method.0)],
            ),
            Insn::InvokePolymorphic {
                method,
                proto,
                args,
            } => show(
                Op::InvokePolymorphic,
                &[
                    &registers(args),
                    &pool(Operand::Method, method.0),
                    &pool(Operand::Proto, proto.0),
                ],
            ),
            Insn::InvokeCustom { site, args } => show(
                Op::InvokeCustom,
                &[&registers(args), &pool(Operand::CallSite, site.0)],
            ),
            Insn::Unary { op, dst, src } => show(Op::Unary(*op), &[dst, src]),
            Insn::Binary { op, ty, dst, a, b } => show(Op::Binary(*op, *ty), &[dst, a, b]),
            Insn::BinaryLit {
                op,
                dst,
                a,
                literal,
            } => show(Op::BinaryLit(*op), &[dst, a, &format_args!("#{literal}")]),
            Insn::Unreachable => f.write_str("unreachable"),
        }
    })
}
