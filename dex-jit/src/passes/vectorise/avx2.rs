//! The AVX2 instruction for each operation on lanes that has one.

use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use dex_format::ir::BinOp;
use dex_runtime::Basic::{self, Byte, Double, Float, Int, Long, Short};
use iced_x86::Code::*;

use crate::kernel::Opcode;
use crate::ssa::{Lanes, Math, Op};

/// An instruction whose operands are the operation's.
pub fn instruction(op: Op, lane: Basic) -> Option<Opcode> {
    use BinOp::{Add, And, Div, Mul, Or, Sub, Xor};
    let round = |mode: u8| {
        const QUIETLY: u8 = 8;
        let code = if lane == Float {
            VEX_Vroundps_ymm_ymmm256_imm8
        } else {
            VEX_Vroundpd_ymm_ymmm256_imm8
        };
        let immediate = Some(mode | QUIETLY);
        Some(Opcode { code, immediate })
    };
    let code = match (op, lane) {
        (Op::Binary(Add), Byte) => VEX_Vpaddb_ymm_ymm_ymmm256,
        (Op::Binary(Add), Short) => VEX_Vpaddw_ymm_ymm_ymmm256,
        (Op::Binary(Add), Int) => VEX_Vpaddd_ymm_ymm_ymmm256,
        (Op::Binary(Add), Long) => VEX_Vpaddq_ymm_ymm_ymmm256,
        (Op::Binary(Add), Float) => VEX_Vaddps_ymm_ymm_ymmm256,
        (Op::Binary(Add), Double) => VEX_Vaddpd_ymm_ymm_ymmm256,
        (Op::Binary(Sub), Byte) => VEX_Vpsubb_ymm_ymm_ymmm256,
        (Op::Binary(Sub), Short) => VEX_Vpsubw_ymm_ymm_ymmm256,
        (Op::Binary(Sub), Int) => VEX_Vpsubd_ymm_ymm_ymmm256,
        (Op::Binary(Sub), Long) => VEX_Vpsubq_ymm_ymm_ymmm256,
        (Op::Binary(Sub), Float) => VEX_Vsubps_ymm_ymm_ymmm256,
        (Op::Binary(Sub), Double) => VEX_Vsubpd_ymm_ymm_ymmm256,
        (Op::Binary(Mul), Short) => VEX_Vpmullw_ymm_ymm_ymmm256,
        (Op::Binary(Mul), Int) => VEX_Vpmulld_ymm_ymm_ymmm256,
        (Op::Binary(Mul), Float) => VEX_Vmulps_ymm_ymm_ymmm256,
        (Op::Binary(Mul), Double) => VEX_Vmulpd_ymm_ymm_ymmm256,
        (Op::Binary(Div), Float) => VEX_Vdivps_ymm_ymm_ymmm256,
        (Op::Binary(Div), Double) => VEX_Vdivpd_ymm_ymm_ymmm256,
        (Op::Binary(And), _) => VEX_Vpand_ymm_ymm_ymmm256,
        (Op::Binary(Or), _) => VEX_Vpor_ymm_ymm_ymmm256,
        (Op::Binary(Xor), _) => VEX_Vpxor_ymm_ymm_ymmm256,
        (Op::Math(Math::Min), Byte) => VEX_Vpminsb_ymm_ymm_ymmm256,
        (Op::Math(Math::Min), Short) => VEX_Vpminsw_ymm_ymm_ymmm256,
        (Op::Math(Math::Min), Int) => VEX_Vpminsd_ymm_ymm_ymmm256,
        (Op::Math(Math::Max), Byte) => VEX_Vpmaxsb_ymm_ymm_ymmm256,
        (Op::Math(Math::Max), Short) => VEX_Vpmaxsw_ymm_ymm_ymmm256,
        (Op::Math(Math::Max), Int) => VEX_Vpmaxsd_ymm_ymm_ymmm256,
        // These four are right only for unequal numbers.
        (Op::Math(Math::Min), Float) => VEX_Vminps_ymm_ymm_ymmm256,
        (Op::Math(Math::Min), Double) => VEX_Vminpd_ymm_ymm_ymmm256,
        (Op::Math(Math::Max), Float) => VEX_Vmaxps_ymm_ymm_ymmm256,
        (Op::Math(Math::Max), Double) => VEX_Vmaxpd_ymm_ymm_ymmm256,
        (Op::Math(Math::Abs), Byte) => VEX_Vpabsb_ymm_ymmm256,
        (Op::Math(Math::Abs), Short) => VEX_Vpabsw_ymm_ymmm256,
        (Op::Math(Math::Abs), Int) => VEX_Vpabsd_ymm_ymmm256,
        (Op::Math(Math::Sqrt), Float) => VEX_Vsqrtps_ymm_ymmm256,
        (Op::Math(Math::Sqrt), Double) => VEX_Vsqrtpd_ymm_ymmm256,
        (Op::Math(Math::Fma), Float) => VEX_Vfmadd231ps_ymm_ymm_ymmm256,
        (Op::Math(Math::Fma), Double) => VEX_Vfmadd231pd_ymm_ymm_ymmm256,
        (Op::Math(Math::Rint), Float | Double) => return round(0),
        (Op::Math(Math::Floor), Float | Double) => return round(1),
        (Op::Math(Math::Ceil), Float | Double) => return round(2),
        // With lanes of one size, this is from `int`.
        (Op::Lanes(Lanes::Convert), Float) => VEX_Vcvtdq2ps_ymm_ymmm256,
        // Its operands are the value if false, the value if true, and the mask.
        (Op::Select, _) => VEX_Vpblendvb_ymm_ymm_ymmm256_ymm,
        _ => return None,
    };
    Some(Opcode {
        code,
        immediate: None,
    })
}

/// A shift by an immediate, or by each lane of a second operand. Neither takes the distance modulo
/// the size.
pub fn shift(op: BinOp, lane: Basic, immediate: Option<u8>) -> Option<Opcode> {
    let code = match (op, lane, immediate.is_some()) {
        (BinOp::Shl, Short, true) => VEX_Vpsllw_ymm_ymm_imm8,
        (BinOp::Shl, Int, true) => VEX_Vpslld_ymm_ymm_imm8,
        (BinOp::Shl, Long, true) => VEX_Vpsllq_ymm_ymm_imm8,
        (BinOp::Shr, Short, true) => VEX_Vpsraw_ymm_ymm_imm8,
        (BinOp::Shr, Int, true) => VEX_Vpsrad_ymm_ymm_imm8,
        (BinOp::Ushr, Short, true) => VEX_Vpsrlw_ymm_ymm_imm8,
        (BinOp::Ushr, Int, true) => VEX_Vpsrld_ymm_ymm_imm8,
        (BinOp::Ushr, Long, true) => VEX_Vpsrlq_ymm_ymm_imm8,
        (BinOp::Shl, Int, false) => VEX_Vpsllvd_ymm_ymm_ymmm256,
        (BinOp::Shl, Long, false) => VEX_Vpsllvq_ymm_ymm_ymmm256,
        (BinOp::Shr, Int, false) => VEX_Vpsravd_ymm_ymm_ymmm256,
        (BinOp::Ushr, Int, false) => VEX_Vpsrlvd_ymm_ymm_ymmm256,
        (BinOp::Ushr, Long, false) => VEX_Vpsrlvq_ymm_ymm_ymmm256,
        _ => return None,
    };
    Some(Opcode { code, immediate })
}

/// An instruction that makes the mask of a test. There is one for each test of
/// integers, or for its complement, with the operands in one order or the other.
pub fn comparison(test: Op, lane: Basic) -> Option<Opcode> {
    let by_size = |codes: [_; 4]| {
        Some(Opcode {
            code: codes[lane.shift() as usize],
            immediate: None,
        })
    };
    match test {
        Op::Test(IntCC::Equal) => by_size([
            VEX_Vpcmpeqb_ymm_ymm_ymmm256,
            VEX_Vpcmpeqw_ymm_ymm_ymmm256,
            VEX_Vpcmpeqd_ymm_ymm_ymmm256,
            VEX_Vpcmpeqq_ymm_ymm_ymmm256,
        ]),
        Op::Test(IntCC::SignedGreaterThan) => by_size([
            VEX_Vpcmpgtb_ymm_ymm_ymmm256,
            VEX_Vpcmpgtw_ymm_ymm_ymmm256,
            VEX_Vpcmpgtd_ymm_ymm_ymmm256,
            VEX_Vpcmpgtq_ymm_ymm_ymmm256,
        ]),
        Op::FloatTest(cond) => {
            let predicate = match cond {
                FloatCC::Equal => 0,
                FloatCC::LessThan => 1,
                FloatCC::LessThanOrEqual => 2,
                _ => return None,
            };
            let code = if lane.shift() == 2 {
                VEX_Vcmpps_ymm_ymm_ymmm256_imm8
            } else {
                VEX_Vcmppd_ymm_ymm_ymmm256_imm8
            };
            let immediate = Some(predicate);
            Some(Opcode { code, immediate })
        }
        _ => None,
    }
}
