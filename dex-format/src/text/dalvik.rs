//! A method as the Dalvik instructions that encode it.

use std::fmt::{self, Display, Formatter, from_fn};

use super::names::{entry, failure, list};
use crate::code::CodeItem;
use crate::code::raw::{self, Instruction, Item, Payload};
use crate::ir::Pc;
use crate::opcodes::Operand;
use crate::unit::{CodeId, StringIdx, Unit};
use crate::{DebugEvent, DexFile};

/// A method's body, one instruction a line after its offset, with its debug information and try
/// blocks.
///
/// Code that the decoder refuses is shown as far as it can be read, followed by the reason.
pub fn dalvik(file: &DexFile, code: CodeId) -> impl Display {
    from_fn(move |f| {
        let mut length = 0;
        if let Ok(item) = file.code_item(code) {
            length = item.units.len() as u32;
            listing(f, file, code, &item)?;
        }
        let decoded = match file.code(code) {
            Ok(decoded) => decoded,
            Err(error) => return writeln!(f, "  {}", failure(&error)),
        };
        let label = |pc: Pc| {
            let offset = decoded.offsets.get(pc.index()).unwrap_or(&length);
            format!("{offset:04x}")
        };
        super::ir::tries(f, file, &decoded, label)
    })
}

/// The instructions up to the first that cannot be read, each after its debug events.
fn listing(f: &mut Formatter, file: &DexFile, code: CodeId, item: &CodeItem) -> fmt::Result {
    writeln!(f, "  .registers {} ({} in)", item.registers, item.ins)?;
    let mut events = Vec::new();
    // Damaged debug information does not stop a method from running, so it is shown as far
    // as it goes.
    let _ = file.debug_events(code, |offset, event| events.push((offset as usize, event)));
    let mut events = events.into_iter().peekable();
    let mut offset = 0;
    while let Ok((found, length)) = raw::read(item.units, offset) {
        while let Some((_, event)) = events.next_if(|&(at, _)| at <= offset) {
            debug_event(f, file, event)?;
        }
        write!(f, "  {offset:04x}: ")?;
        match found {
            Item::Instruction(raw) => instruction(f, file, &raw, offset as i64)?,
            Item::Payload(table) => payload(f, table)?,
        }
        writeln!(f)?;
        offset += length;
    }
    Ok(())
}

fn instruction(f: &mut Formatter, unit: &dyn Unit, raw: &Instruction, offset: i64) -> fmt::Result {
    let format = raw.opcode.format;
    let kind = raw.opcode.op.operand();
    let registers = &raw.registers[..format.registers()];
    let mut operands: Vec<String> = registers.iter().map(|reg| format!("v{reg}")).collect();
    if format.has_arguments() {
        let arguments = match &raw.arguments()[..] {
            [first, .., last] if raw.is_range() => format!("{{{first} .. {last}}}"),
            arguments => format!("{{{}}}", list(arguments.iter())),
        };
        operands.push(arguments);
    }
    match kind {
        Operand::None => {}
        Operand::Literal => operands.push(format!("#{}", raw.operand)),
        Operand::Offset => operands.push(format!("{:04x}", offset + raw.operand)),
        _ => operands.push(entry(unit, kind, raw.operand as u32).to_string()),
    }
    if kind == Operand::MethodAndProto {
        operands.push(entry(unit, Operand::Proto, raw.proto.into()).to_string());
    }
    f.write_str(raw.opcode.name)?;
    if !operands.is_empty() {
        write!(f, " {}", list(operands.iter()))?;
    }
    Ok(())
}

/// A table. The targets of a switch are relative to the instruction that uses it.
fn payload(f: &mut Formatter, table: Payload) -> fmt::Result {
    let number = |bytes: &[u8; 4]| i64::from(i32::from_le_bytes(*bytes));
    let case = |(key, target): (i64, &[u8; 4])| format!("{key}: {:+}", number(target));
    match table {
        Payload::Packed { first, targets } => {
            let cases = (i64::from(first)..).zip(targets).map(case);
            write!(f, "packed-switch-data {{{}}}", list(cases))
        }
        Payload::Sparse { keys, targets } => {
            let cases = keys.iter().map(number).zip(targets).map(case);
            write!(f, "sparse-switch-data {{{}}}", list(cases))
        }
        Payload::Array { width, bytes } => {
            write!(f, "array-data {}", super::ir::table(width.into(), bytes))
        }
    }
}

fn debug_event(f: &mut Formatter, unit: &dyn Unit, event: DebugEvent) -> fmt::Result {
    let string = |index: StringIdx| entry(unit, Operand::String, index.0);
    match event {
        DebugEvent::Line(line) => writeln!(f, "  .line {line}"),
        DebugEvent::Parameter(Some(name)) => writeln!(f, "  .param {}", string(name)),
        DebugEvent::StartLocal {
            register,
            name: Some(name),
            ty: Some(ty),
            ..
        } => {
            let ty = entry(unit, Operand::Type, ty.0);
            writeln!(f, "  .local v{register}, {}:{ty}", string(name))
        }
        DebugEvent::EndLocal { register } => writeln!(f, "  .end local v{register}"),
        DebugEvent::RestartLocal { register } => writeln!(f, "  .restart local v{register}"),
        DebugEvent::SourceFile(Some(name)) => writeln!(f, "  .source {}", string(name)),
        _ => Ok(()),
    }
}
