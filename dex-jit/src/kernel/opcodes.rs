//! The instruction for each operation that has just one.

use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use dex_format::ir::BinOp;
use dex_runtime::Basic::{self, Byte, Double, Float, Int, Long, Short};
use iced_x86::Code::{self, *};

use crate::ssa::{Math, Op};

/// An instruction whose operands are the operation's.
pub fn lanewise(op: Op, lane: Basic) -> Option<Code> {
    use BinOp::{Add, And, Div, Mul, Or, Sub, Xor};
    Some(match (op, lane) {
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
        _ => return None,
    })
}

/// A shift by an immediate, and one by the low lane of a second operand. Neither takes the distance
/// modulo the size.
pub fn shifts(op: BinOp, lane: Basic) -> Option<[Code; 2]> {
    Some(match (op, lane) {
        (BinOp::Shl, Short) => [VEX_Vpsllw_ymm_ymm_imm8, VEX_Vpsllw_ymm_ymm_xmmm128],
        (BinOp::Shl, Int) => [VEX_Vpslld_ymm_ymm_imm8, VEX_Vpslld_ymm_ymm_xmmm128],
        (BinOp::Shl, Long) => [VEX_Vpsllq_ymm_ymm_imm8, VEX_Vpsllq_ymm_ymm_xmmm128],
        (BinOp::Shr, Short) => [VEX_Vpsraw_ymm_ymm_imm8, VEX_Vpsraw_ymm_ymm_xmmm128],
        (BinOp::Shr, Int) => [VEX_Vpsrad_ymm_ymm_imm8, VEX_Vpsrad_ymm_ymm_xmmm128],
        (BinOp::Ushr, Short) => [VEX_Vpsrlw_ymm_ymm_imm8, VEX_Vpsrlw_ymm_ymm_xmmm128],
        (BinOp::Ushr, Int) => [VEX_Vpsrld_ymm_ymm_imm8, VEX_Vpsrld_ymm_ymm_xmmm128],
        (BinOp::Ushr, Long) => [VEX_Vpsrlq_ymm_ymm_imm8, VEX_Vpsrlq_ymm_ymm_xmmm128],
        _ => return None,
    })
}

// These are by the size of a lane, as a shift.
pub const EQUAL: [Code; 4] = [
    VEX_Vpcmpeqb_ymm_ymm_ymmm256,
    VEX_Vpcmpeqw_ymm_ymm_ymmm256,
    VEX_Vpcmpeqd_ymm_ymm_ymmm256,
    VEX_Vpcmpeqq_ymm_ymm_ymmm256,
];
pub const GREATER: [Code; 4] = [
    VEX_Vpcmpgtb_ymm_ymm_ymmm256,
    VEX_Vpcmpgtw_ymm_ymm_ymmm256,
    VEX_Vpcmpgtd_ymm_ymm_ymmm256,
    VEX_Vpcmpgtq_ymm_ymm_ymmm256,
];
pub const BROADCAST: [Code; 4] = [
    VEX_Vpbroadcastb_ymm_xmmm8,
    VEX_Vpbroadcastw_ymm_xmmm16,
    VEX_Vpbroadcastd_ymm_xmmm32,
    VEX_Vpbroadcastq_ymm_xmmm64,
];

/// From low lanes of one size to lanes of a greater. Sizes are shifts.
pub fn widening(from: u32, to: u32, is_signed: bool) -> Code {
    let [unsigned, signed] = match (from, to) {
        (0, 1) => [VEX_Vpmovzxbw_ymm_xmmm128, VEX_Vpmovsxbw_ymm_xmmm128],
        (0, 2) => [VEX_Vpmovzxbd_ymm_xmmm64, VEX_Vpmovsxbd_ymm_xmmm64],
        (0, _) => [VEX_Vpmovzxbq_ymm_xmmm32, VEX_Vpmovsxbq_ymm_xmmm32],
        (1, 2) => [VEX_Vpmovzxwd_ymm_xmmm128, VEX_Vpmovsxwd_ymm_xmmm128],
        (1, _) => [VEX_Vpmovzxwq_ymm_xmmm64, VEX_Vpmovsxwq_ymm_xmmm64],
        _ => [VEX_Vpmovzxdq_ymm_xmmm128, VEX_Vpmovsxdq_ymm_xmmm128],
    };
    if is_signed { signed } else { unsigned }
}

/// The immediate that makes `vcmpps` or `vcmppd` test a condition.
pub fn float_predicate(cond: FloatCC) -> i64 {
    match cond {
        FloatCC::Equal => 0,
        FloatCC::LessThan => 1,
        FloatCC::LessThanOrEqual => 2,
        FloatCC::Unordered => 3,
        FloatCC::NotEqual => 4,
        FloatCC::UnorderedOrGreaterThanOrEqual => 5,
        FloatCC::UnorderedOrGreaterThan => 6,
        FloatCC::Ordered => 7,
        FloatCC::UnorderedOrEqual => 8,
        FloatCC::UnorderedOrLessThan => 9,
        FloatCC::UnorderedOrLessThanOrEqual => 10,
        FloatCC::OrderedNotEqual => 12,
        FloatCC::GreaterThanOrEqual => 13,
        FloatCC::GreaterThan => 14,
    }
}

pub fn conditional_jump(cond: IntCC) -> Code {
    conditional(cond).0
}

pub fn conditional_move(cond: IntCC) -> Code {
    conditional(cond).1
}

fn conditional(cond: IntCC) -> (Code, Code) {
    match cond {
        IntCC::Equal => (Je_rel32_64, Cmove_r64_rm64),
        IntCC::NotEqual => (Jne_rel32_64, Cmovne_r64_rm64),
        IntCC::SignedLessThan => (Jl_rel32_64, Cmovl_r64_rm64),
        IntCC::SignedLessThanOrEqual => (Jle_rel32_64, Cmovle_r64_rm64),
        IntCC::SignedGreaterThan => (Jg_rel32_64, Cmovg_r64_rm64),
        IntCC::SignedGreaterThanOrEqual => (Jge_rel32_64, Cmovge_r64_rm64),
        IntCC::UnsignedLessThan => (Jb_rel32_64, Cmovb_r64_rm64),
        IntCC::UnsignedLessThanOrEqual => (Jbe_rel32_64, Cmovbe_r64_rm64),
        IntCC::UnsignedGreaterThan => (Ja_rel32_64, Cmova_r64_rm64),
        IntCC::UnsignedGreaterThanOrEqual => (Jae_rel32_64, Cmovae_r64_rm64),
    }
}
