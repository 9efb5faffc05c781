//! Which registers an instruction reads and writes.

use dex_format::ir::{Access, BinOp, CmpOp, Insn, Num, Reg, UnOp, Width};

/// Visits each register that an instruction reads.
///
/// A pair is named by its low register, except among the arguments of a call, which list both
/// halves.
pub fn for_each_use(insn: &Insn, mut visit: impl FnMut(Reg)) {
    for_each_operand(insn, |reg, _| visit(reg));
}

/// Visits each register that an instruction reads, and says whether it reads the next one with it.
#[inline]
pub(super) fn for_each_operand(insn: &Insn, mut visit: impl FnMut(Reg, bool)) {
    use Insn::*;
    match *insn {
        Nop
        | MoveResult { .. }
        | MoveException { .. }
        | ReturnVoid
        | Goto { .. }
        | Unreachable
        | Const { .. }
        | ConstWide { .. }
        | ConstString { .. }
        | ConstClass { .. }
        | ConstMethodHandle { .. }
        | ConstMethodType { .. }
        | NewInstance { .. }
        | StaticGet { .. } => {}
        Move { width, src, .. } | Return { width, src } => visit(src, width == Width::Wide),
        MonitorEnter { object: reg }
        | MonitorExit { object: reg }
        | CheckCast { object: reg, .. }
        | InstanceOf { object: reg, .. }
        | InstanceGet { object: reg, .. }
        | ArrayLength { array: reg, .. }
        | FillArrayData { array: reg, .. }
        | NewArray { length: reg, .. }
        | Throw { exception: reg }
        | Switch { key: reg, .. }
        | IfZero { a: reg, .. }
        | BinaryLit { a: reg, .. } => visit(reg, false),
        If { a, b, .. }
        | ArrayGet {
            array: a, index: b, ..
        } => {
            visit(a, false);
            visit(b, false);
        }
        Cmp { op, a, b, .. } => {
            visit(a, compared(op).is_wide());
            visit(b, compared(op).is_wide());
        }
        ArrayPut {
            access,
            src,
            array,
            index,
        } => {
            visit(src, access == Access::Wide);
            visit(array, false);
            visit(index, false);
        }
        InstancePut {
            access,
            src,
            object,
            ..
        } => {
            visit(src, access == Access::Wide);
            visit(object, false);
        }
        StaticPut { access, src, .. } => visit(src, access == Access::Wide),
        FilledNewArray { ref args, .. }
        | Invoke { ref args, .. }
        | InvokePolymorphic { ref args, .. }
        | InvokeCustom { ref args, .. } => {
            for &arg in args.iter() {
                visit(arg, false);
            }
        }
        Unary { op, src, .. } => {
            let (from, _) = conversion(op);
            visit(src, from.is_wide());
        }
        Binary { op, ty, a, b, .. } => {
            visit(a, ty.is_wide());
            visit(b, right_operand(op, ty).is_wide());
        }
    }
}

/// The register that an instruction writes, and whether it writes a pair.
#[inline]
pub fn defined_reg(insn: &Insn) -> Option<(Reg, bool)> {
    use Insn::*;
    Some(match *insn {
        Move { width, dst, .. } | MoveResult { width, dst } => (dst, width == Width::Wide),
        ConstWide { dst, .. } => (dst, true),
        MoveException { dst }
        | Const { dst, .. }
        | ConstString { dst, .. }
        | ConstClass { dst, .. }
        | ConstMethodHandle { dst, .. }
        | ConstMethodType { dst, .. }
        | InstanceOf { dst, .. }
        | ArrayLength { dst, .. }
        | NewInstance { dst, .. }
        | NewArray { dst, .. }
        | Cmp { dst, .. }
        | BinaryLit { dst, .. } => (dst, false),
        ArrayGet { access, dst, .. }
        | InstanceGet { access, dst, .. }
        | StaticGet { access, dst, .. } => (dst, access == Access::Wide),
        Unary { op, dst, .. } => {
            let (_, to) = conversion(op);
            (dst, to.is_wide())
        }
        Binary { ty, dst, .. } => (dst, ty.is_wide()),
        _ => return None,
    })
}

/// The type of both operands of a comparison.
pub(super) fn compared(op: CmpOp) -> Num {
    match op {
        CmpOp::Long => Num::Long,
        CmpOp::FloatL | CmpOp::FloatG => Num::Float,
        CmpOp::DoubleL | CmpOp::DoubleG => Num::Double,
    }
}

/// The types that a unary operation takes and gives.
pub(super) fn conversion(op: UnOp) -> (Num, Num) {
    match op {
        UnOp::Neg(ty) | UnOp::Not(ty) => (ty, ty),
        UnOp::Convert(from, to) => (from, to),
        UnOp::IntToByte | UnOp::IntToChar | UnOp::IntToShort => (Num::Int, Num::Int),
    }
}

/// The type of the right operand of an operation in `ty`.
pub(super) fn right_operand(op: BinOp, ty: Num) -> Num {
    if matches!(op, BinOp::Shl | BinOp::Shr | BinOp::Ushr) {
        Num::Int
    } else {
        ty
    }
}
