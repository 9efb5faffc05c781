//! Arithmetic on x86-64. Floats visit `xmm0` and `xmm1`, and go back to general registers.

use dex_format::ir::{BinOp, CmpOp, Num, UnOp};

use super::encode::RegisterOrMemory::{Memory, Register};
use super::encode::{Address, Opcode};
use super::{
    Alu, Assembler, LEA, MOV_LOAD, MOVSX_BYTE, MOVSX_WORD, MOVSXD, MOVZX_WORD, OPERAND_SIZE,
    OVERFLOW, RAX, RCX, RDX, TEMPORARY, condition,
};
use crate::op::{Gpr, Label, Operand, Test};

const XMM0: u8 = 0;
const XMM1: u8 = 1;

const IMUL: Opcode = Opcode::new(0x0FAF);
const IMUL_NUMBER: Opcode = Opcode::new(0x69);
/// `not`, `neg` and `idiv`, told apart by an extension.
const ONE_OPERAND: Opcode = Opcode::new(0xF7);
const NOT: u8 = 2;
const NEG: u8 = 3;
const IDIV: u8 = 7;
const SHIFT_BY_CL: Opcode = Opcode::new(0xD3);
const SHIFT_BY_NUMBER: Opcode = Opcode::new(0xC1);
const BIT_OPERATION: Opcode = Opcode::new(0x0FBA);
const COMPLEMENT: u8 = 7;
const MOVD_TO_XMM: Opcode = Opcode::new(0x0F6E).after(OPERAND_SIZE);
const MOVD_FROM_XMM: Opcode = Opcode::new(0x0F7E).after(OPERAND_SIZE);
const XORPS: Opcode = Opcode::new(0x0F57);
const UCOMISS: Opcode = Opcode::new(0x0F2E);
const FROM_INTEGER: u16 = 0x0F2A;
const TO_INTEGER: u16 = 0x0F2C;
const TO_OTHER_FLOAT: u16 = 0x0F5A;

fn is_float(ty: Num) -> bool {
    matches!(ty, Num::Float | Num::Double)
}

/// The form of an instruction for one float, or for one double.
fn scalar(code: u16, ty: Num) -> Opcode {
    Opcode::new(code).after(if ty.is_wide() { 0xF2 } else { 0xF3 })
}

impl Assembler {
    pub(super) fn binary(&mut self, op: BinOp, ty: Num, to: u8, left: u8, right: Operand) {
        if is_float(ty) {
            return self.float_binary(op, ty, to, left, right);
        }
        let is_wide = ty.is_wide();
        match (op, right) {
            (BinOp::Add, Operand::Number(number)) => {
                self.emit(LEA.wide(is_wide), to, Memory(Address::at(left, number)))
            }
            (BinOp::Add, _) => self.in_place(Alu::Add, is_wide, to, left, right),
            (BinOp::Sub, _) => self.in_place(Alu::Sub, is_wide, to, left, right),
            (BinOp::And, _) => self.in_place(Alu::And, is_wide, to, left, right),
            (BinOp::Or, _) => self.in_place(Alu::Or, is_wide, to, left, right),
            (BinOp::Xor, _) => self.in_place(Alu::Xor, is_wide, to, left, right),
            (BinOp::Rsub, _) => {
                self.in_place(Alu::Sub, is_wide, to, left, right);
                self.emit(ONE_OPERAND.wide(is_wide), NEG, Register(to));
            }
            (BinOp::Mul, Operand::Number(number)) => {
                self.emit(IMUL_NUMBER.wide(is_wide), to, Register(left));
                self.bytes.extend_from_slice(&number.to_le_bytes());
            }
            (BinOp::Mul, Operand::Register(right)) => {
                let right = self.take_left(is_wide, to, left, right.0);
                self.emit(IMUL.wide(is_wide), to, Register(right));
            }
            (BinOp::Div, _) => self.divide(is_wide, to, left, right, RAX),
            (BinOp::Rem, _) => self.divide(is_wide, to, left, right, RDX),
            (BinOp::Shl, _) => self.shift(4, is_wide, to, left, right),
            (BinOp::Ushr, _) => self.shift(5, is_wide, to, left, right),
            (BinOp::Shr, _) => self.shift(7, is_wide, to, left, right),
        }
    }

    /// Copies the left operand to where the result goes, and returns where the right one then is.
    fn take_left(&mut self, is_wide: bool, to: u8, left: u8, right: u8) -> u8 {
        let is_in_the_way = right == to && left != to;
        if is_in_the_way {
            self.copy(true, TEMPORARY, right);
        }
        self.copy(is_wide, to, left);
        if is_in_the_way { TEMPORARY } else { right }
    }

    fn in_place(&mut self, alu: Alu, is_wide: bool, to: u8, left: u8, mut right: Operand) {
        match right {
            Operand::Register(register) => {
                right = Gpr(self.take_left(is_wide, to, left, register.0)).into()
            }
            Operand::Number(_) => self.copy(is_wide, to, left),
        }
        self.alu(alu, is_wide, Register(to), right);
    }

    /// `result` is the register in which `idiv` leaves what is wanted.
    fn divide(&mut self, is_wide: bool, to: u8, left: u8, right: Operand, result: u8) {
        match right {
            Operand::Register(right) => self.copy(true, TEMPORARY, right.0),
            Operand::Number(number) => self.constant(TEMPORARY, i64::from(number) as u64),
        }
        self.copy(is_wide, RAX, left);
        // `cqo` or `cdq`
        let extend_sign: &[u8] = if is_wide { &[0x48, 0x99] } else { &[0x99] };
        self.bytes.extend_from_slice(extend_sign);
        self.emit(ONE_OPERAND.wide(is_wide), IDIV, Register(TEMPORARY));
        self.copy(is_wide, to, result);
    }

    /// The processor masks the distance as Java does.
    fn shift(&mut self, extension: u8, is_wide: bool, to: u8, left: u8, right: Operand) {
        match right {
            Operand::Register(distance) => {
                self.copy(false, RCX, distance.0);
                self.copy(is_wide, to, left);
                self.emit(SHIFT_BY_CL.wide(is_wide), extension, Register(to));
            }
            Operand::Number(distance) => {
                self.copy(is_wide, to, left);
                self.emit(SHIFT_BY_NUMBER.wide(is_wide), extension, Register(to));
                self.bytes.push(distance as u8);
            }
        }
    }

    fn put_float(&mut self, ty: Num, xmm: u8, from: u8) {
        self.emit(MOVD_TO_XMM.wide(ty.is_wide()), xmm, Register(from));
    }

    fn take_float(&mut self, ty: Num, to: u8) {
        self.emit(MOVD_FROM_XMM.wide(ty.is_wide()), XMM0, Register(to));
    }

    fn float_binary(&mut self, op: BinOp, ty: Num, to: u8, left: u8, right: Operand) {
        let (code, right) = match (op, right) {
            (BinOp::Add, Operand::Register(right)) => (0x0F58, right),
            (BinOp::Mul, Operand::Register(right)) => (0x0F59, right),
            (BinOp::Sub, Operand::Register(right)) => (0x0F5C, right),
            (BinOp::Div, Operand::Register(right)) => (0x0F5E, right),
            _ => unreachable!("there is no {op:?} of a float and {right:?}"),
        };
        self.put_float(ty, XMM0, left);
        self.put_float(ty, XMM1, right.0);
        self.emit(scalar(code, ty), XMM0, Register(XMM1));
        self.take_float(ty, to);
    }

    pub(super) fn unary(&mut self, op: UnOp, to: u8, from: u8) {
        match op {
            UnOp::Neg(ty) if is_float(ty) => {
                self.copy(true, to, from);
                self.emit(BIT_OPERATION.wide(ty.is_wide()), COMPLEMENT, Register(to));
                self.bytes.push(if ty.is_wide() { 63 } else { 31 });
            }
            UnOp::Neg(ty) | UnOp::Not(ty) => {
                let extension = if op == UnOp::Neg(ty) { NEG } else { NOT };
                self.copy(true, to, from);
                self.emit(ONE_OPERAND.wide(ty.is_wide()), extension, Register(to));
            }
            UnOp::IntToByte => self.emit(MOVSX_BYTE.on_bytes(), to, Register(from)),
            UnOp::IntToChar => self.emit(MOVZX_WORD, to, Register(from)),
            UnOp::IntToShort => self.emit(MOVSX_WORD, to, Register(from)),
            UnOp::Convert(Num::Int, Num::Long) => self.emit(MOVSXD, to, Register(from)),
            UnOp::Convert(Num::Long, Num::Int) => self.emit(MOV_LOAD, to, Register(from)),
            UnOp::Convert(float, other) if is_float(float) => {
                self.put_float(float, XMM0, from);
                self.emit(scalar(TO_OTHER_FLOAT, float), XMM0, Register(XMM0));
                self.take_float(other, to);
            }
            UnOp::Convert(integer, float) => {
                // Clearing the register spares the conversion a wait for what it held.
                self.emit(XORPS, XMM0, Register(XMM0));
                let convert = scalar(FROM_INTEGER, float).wide(integer.is_wide());
                self.emit(convert, XMM0, Register(from));
                self.take_float(float, to);
            }
        }
    }

    pub(super) fn truncate(
        &mut self,
        float: Num,
        integer: Num,
        to: u8,
        from: u8,
        otherwise: Label,
    ) {
        self.put_float(float, XMM0, from);
        let convert = scalar(TO_INTEGER, float).wide(integer.is_wide());
        self.emit(convert, to, Register(XMM0));
        // What does not fit gives the least integer, the only one from which taking 1 overflows.
        self.alu(Alu::Cmp, integer.is_wide(), Register(to), 1.into());
        self.jump_if(OVERFLOW, otherwise);
    }

    pub(super) fn three_way(&mut self, op: CmpOp, to: u8, left: u8, right: u8) {
        self.constant(RAX, 0);
        self.constant(RCX, 0);
        // A comparison with NaN counts as below. So the forms that give 1 for it compare the other
        // way round.
        let [greater, less] = match op {
            CmpOp::Long => {
                self.alu(Alu::Cmp, true, Register(left), Gpr(right).into());
                [Test::Greater, Test::Less]
            }
            CmpOp::FloatL | CmpOp::DoubleL => {
                self.compare_floats(op == CmpOp::DoubleL, left, right);
                [Test::Above, Test::Below]
            }
            CmpOp::FloatG | CmpOp::DoubleG => {
                self.compare_floats(op == CmpOp::DoubleG, right, left);
                [Test::Below, Test::Above]
            }
        };
        self.set_if(greater, RAX);
        self.set_if(less, RCX);
        self.in_place(Alu::Sub, false, to, RAX, Gpr(RCX).into());
    }

    fn compare_floats(&mut self, are_doubles: bool, left: u8, right: u8) {
        let (ty, opcode) = if are_doubles {
            (Num::Double, UCOMISS.after(OPERAND_SIZE))
        } else {
            (Num::Float, UCOMISS)
        };
        self.put_float(ty, XMM0, left);
        self.put_float(ty, XMM1, right);
        self.emit(opcode, XMM0, Register(XMM1));
    }

    fn set_if(&mut self, test: Test, register: u8) {
        let setcc = Opcode::new(0x0F90 | u16::from(condition(test)));
        self.emit(setcc, 0, Register(register));
    }
}
