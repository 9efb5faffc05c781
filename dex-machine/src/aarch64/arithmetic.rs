//! Arithmetic on aarch64. Floats visit `v0` and `v1`, and go back to general registers.

use dex_format::ir::{BinOp, CmpOp, Num, UnOp};

use super::{ADD, Assembler, NUMBER, ORR, SUBS, VALUE, ZERO, condition, width};
use crate::op::{Operand, Test};

const V0: u8 = 0;
const V1: u8 = 1;

// Each instruction with its operands as zero, and on 32 bits where there is a choice.
const SUB: u32 = 0x4B00_0000;
const AND: u32 = 0x0A00_0000;
const EOR: u32 = 0x4A00_0000;
const ORN: u32 = 0x2A20_0000;
const MUL: u32 = 0x1B00_7C00;
const MSUB: u32 = 0x1B00_8000;
const SDIV: u32 = 0x1AC0_0C00;
const LSLV: u32 = 0x1AC0_2000;
const LSRV: u32 = 0x1AC0_2400;
const ASRV: u32 = 0x1AC0_2800;
const SXTB: u32 = 0x1300_1C00;
const SXTH: u32 = 0x1300_3C00;
const UXTH: u32 = 0x5300_3C00;
const SXTW: u32 = 0x9340_7C00;
const CSINC: u32 = 0x1A80_0400;
const CSNEG: u32 = 0x5A80_0400;
const FMOV_TO_FLOAT: u32 = 0x1E27_0000;
const FMOV_FROM_FLOAT: u32 = 0x1E26_0000;
const FADD: u32 = 0x1E20_2800;
const FSUB: u32 = 0x1E20_3800;
const FMUL: u32 = 0x1E20_0800;
const FDIV: u32 = 0x1E20_1800;
const FNEG: u32 = 0x1E21_4000;
const FCMP: u32 = 0x1E20_2000;
const FCVT_TO_DOUBLE: u32 = 0x1E22_C000;
const FCVT_TO_FLOAT: u32 = 0x1E62_4000;
const SCVTF: u32 = 0x1E22_0000;
const FCVTZS: u32 = 0x1E38_0000;

/// The condition that holds after comparing floats, unless the first is less. It holds for NaN.
const NOT_NEGATIVE: u32 = 5;

fn is_float(ty: Num) -> bool {
    matches!(ty, Num::Float | Num::Double)
}

/// The bit that makes an instruction work on doubles.
fn precision(ty: Num) -> u32 {
    u32::from(ty.is_wide()) << 22
}

impl Assembler {
    pub(super) fn binary(&mut self, op: BinOp, ty: Num, to: u8, left: u8, right: Operand) {
        let right = self.register(right, NUMBER);
        if is_float(ty) {
            return self.float_binary(op, ty, to, left, right);
        }
        let width = width(ty.is_wide());
        // The processor masks the distance of a shift as Java does.
        let instruction = match op {
            BinOp::Add => ADD,
            BinOp::Sub => SUB,
            BinOp::Mul => MUL,
            BinOp::Div => SDIV,
            BinOp::And => AND,
            BinOp::Or => ORR,
            BinOp::Xor => EOR,
            BinOp::Shl => LSLV,
            BinOp::Shr => ASRV,
            BinOp::Ushr => LSRV,
            BinOp::Rsub => return self.three(SUB | width, to, right, left),
            BinOp::Rem => {
                self.three(SDIV | width, VALUE, left, right);
                return self.three(MSUB | width | u32::from(left) << 10, to, VALUE, right);
            }
        };
        self.three(instruction | width, to, left, right);
    }

    fn put_float(&mut self, ty: Num, to: u8, from: u8) {
        self.two(
            FMOV_TO_FLOAT | width(ty.is_wide()) | precision(ty),
            to,
            from,
        );
    }

    fn take_float(&mut self, ty: Num, to: u8) {
        self.two(
            FMOV_FROM_FLOAT | width(ty.is_wide()) | precision(ty),
            to,
            V0,
        );
    }

    fn float_binary(&mut self, op: BinOp, ty: Num, to: u8, left: u8, right: u8) {
        let instruction = match op {
            BinOp::Add => FADD,
            BinOp::Sub => FSUB,
            BinOp::Mul => FMUL,
            BinOp::Div => FDIV,
            _ => unreachable!("there is no {op:?} of floats"),
        };
        self.put_float(ty, V0, left);
        self.put_float(ty, V1, right);
        self.three(instruction | precision(ty), V0, V0, V1);
        self.take_float(ty, to);
    }

    pub(super) fn unary(&mut self, op: UnOp, to: u8, from: u8) {
        match op {
            UnOp::Neg(ty) if is_float(ty) => {
                self.float_unary(FNEG | precision(ty), ty, ty, to, from)
            }
            UnOp::Neg(ty) => self.three(SUB | width(ty.is_wide()), to, ZERO, from),
            UnOp::Not(ty) => self.three(ORN | width(ty.is_wide()), to, ZERO, from),
            UnOp::IntToByte => self.two(SXTB, to, from),
            UnOp::IntToChar => self.two(UXTH, to, from),
            UnOp::IntToShort => self.two(SXTH, to, from),
            UnOp::Convert(Num::Int, Num::Long) => self.two(SXTW, to, from),
            UnOp::Convert(Num::Long, Num::Int) => self.three(ORR, to, ZERO, from),
            UnOp::Convert(Num::Float, _) => {
                self.float_unary(FCVT_TO_DOUBLE, Num::Float, Num::Double, to, from)
            }
            UnOp::Convert(Num::Double, _) => {
                self.float_unary(FCVT_TO_FLOAT, Num::Double, Num::Float, to, from)
            }
            UnOp::Convert(integer, float) => {
                self.two(
                    SCVTF | width(integer.is_wide()) | precision(float),
                    V0,
                    from,
                );
                self.take_float(float, to);
            }
        }
    }

    fn float_unary(&mut self, instruction: u32, operand: Num, result: Num, to: u8, from: u8) {
        self.put_float(operand, V0, from);
        self.two(instruction, V0, V0);
        self.take_float(result, to);
    }

    /// The instruction saturates, and takes NaN to zero, as Java does.
    pub(super) fn truncate(&mut self, float: Num, integer: Num, to: u8, from: u8) {
        self.put_float(float, V0, from);
        self.two(FCVTZS | width(integer.is_wide()) | precision(float), to, V0);
    }

    pub(super) fn three_way(&mut self, op: CmpOp, to: u8, left: u8, right: u8) {
        match op {
            CmpOp::Long => self.three(SUBS | width(true), ZERO, left, right),
            CmpOp::FloatL | CmpOp::FloatG => self.compare_floats(Num::Float, left, right),
            CmpOp::DoubleL | CmpOp::DoubleG => self.compare_floats(Num::Double, left, right),
        }
        // NaN is not equal, and counts as less for every signed test.
        let stays_positive = match op {
            CmpOp::FloatG | CmpOp::DoubleG => NOT_NEGATIVE,
            _ => condition(Test::NotLess),
        };
        self.three(CSINC | condition(Test::Equal) << 12, to, ZERO, ZERO);
        self.three(CSNEG | stays_positive << 12, to, to, to);
    }

    fn compare_floats(&mut self, ty: Num, left: u8, right: u8) {
        self.put_float(ty, V0, left);
        self.put_float(ty, V1, right);
        self.three(FCMP | precision(ty), 0, V0, V1);
    }
}
