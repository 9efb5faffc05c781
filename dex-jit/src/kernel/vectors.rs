//! Chooses the instructions for a kernel's operations on vectors.

use std::array;

use cranelift_codegen::ir::condcodes::{CondCode, FloatCC, IntCC};
use dex_format::ir::{BinOp, UnOp};
use dex_runtime::Basic;
use iced_x86::Code::{self, *};
use regalloc2::VReg;

use super::memory::Source;
use super::program::Arg::{self, Immediate};
use super::program::Size;
use super::select::{Selector, dword, qword};
use super::{Failure, WIDTH, opcodes};
use crate::ssa::{Lanes, Math, Op, Ty, Val};

/// In the operand of `vpshufb`, this clears a byte.
const CLEARED: u8 = 0x80;

pub fn ymm(register: VReg) -> Arg {
    Arg::Register(register, Size::Ymm)
}

pub fn xmm(register: VReg) -> Arg {
    Arg::Register(register, Size::Xmm)
}

fn sign_bit(lane: Basic) -> u64 {
    1 << ((8 << lane.shift()) - 1)
}

/// The immediate by which `vpshufd` and `vshufps` pick each of four lanes.
fn picks(lanes: [u8; 4]) -> Arg {
    let [a, b, c, d] = lanes.map(|lane| i64::from(lane % 4));
    Immediate(a | b << 2 | c << 4 | d << 6)
}

impl Selector<'_> {
    fn vector(&mut self, code: Code, args: &[Arg]) -> VReg {
        self.compute(code, Size::Ymm, args)
    }

    fn constant(&mut self, bytes: [u8; WIDTH as usize]) -> Arg {
        let constants = &mut self.program.constants;
        let existing = constants.iter().position(|other| *other == bytes);
        if existing.is_none() {
            constants.push(bytes);
        }
        Arg::Constant(existing.unwrap_or(constants.len() - 1))
    }

    /// A constant with these low bits in every lane of a size, which is given as a shift.
    fn repeated(&mut self, bits: u64, shift: u32) -> Arg {
        self.constant(array::from_fn(|byte| {
            bits.to_le_bytes()[byte % (1 << shift)]
        }))
    }

    pub(super) fn in_every_lane(&mut self, bits: u64, shift: u32) -> VReg {
        let constant = self.repeated(bits, shift);
        self.vector(VEX_Vmovups_ymm_ymmm256, &[constant])
    }

    fn lane_of(&self, vector: Val) -> Basic {
        match self.graph[vector].ty {
            Ty::Vector(lane) => lane,
            other => unreachable!("{other:?} has no lanes"),
        }
    }

    /// An operation that has an instruction for every kind of lane that it is asked for.
    fn apply(&mut self, op: BinOp, lane: Basic, a: VReg, b: Arg) -> VReg {
        let code = opcodes::lanewise(Op::Binary(op), lane).expect("every lane has this operation");
        self.vector(code, &[ymm(a), b])
    }

    fn with_bits(&mut self, op: BinOp, lane: Basic, a: VReg, bits: u64) -> VReg {
        let constant = self.repeated(bits, lane.shift());
        self.apply(op, lane, a, constant)
    }

    fn blend(&mut self, mask: VReg, if_set: VReg, if_clear: VReg) -> VReg {
        let args = [if_clear, if_set, mask].map(ymm);
        self.vector(VEX_Vpblendvb_ymm_ymm_ymmm256_ymm, &args)
    }

    /// An operation that scalars have too.
    pub(super) fn lanewise(&mut self, node: Val, lane: Basic) -> Result<VReg, Failure> {
        let graph = self.graph;
        let op = graph[node].op;
        let args = &graph[node].args;
        let is_float = Ty::of(lane).is_float();
        if let Op::Binary(op @ (BinOp::Shl | BinOp::Shr | BinOp::Ushr)) = op {
            let value = self.register(args[0]);
            let shifted = self.shift(op, lane, value, args[1]);
            return shifted.ok_or_else(|| self.unsupported(node));
        }
        let operands: Vec<VReg> = args.iter().map(|&arg| self.register(arg)).collect();
        Ok(match (op, &operands[..]) {
            (Op::Math(Math::Bits), &[a]) => a,
            (Op::Select, &[mask, if_set, if_clear]) => self.blend(mask, if_set, if_clear),
            (Op::Test(cond), &[a, b]) => self.test(cond, lane, a, b),
            (Op::FloatTest(cond), &[a, b]) => self.float_test(cond, lane, a, ymm(b)),
            (Op::Unary(UnOp::Neg(_)), &[a]) if is_float => {
                self.with_bits(BinOp::Xor, lane, a, sign_bit(lane))
            }
            (Op::Unary(UnOp::Neg(_)), &[a]) => self.negate(lane, a),
            (Op::Math(Math::Abs), &[a]) if is_float => {
                self.with_bits(BinOp::And, lane, a, !sign_bit(lane))
            }
            (Op::Math(Math::Abs), &[a]) if lane == Basic::Long => {
                let negated = self.negate(lane, a);
                self.long_extreme(Math::Max, a, negated)
            }
            (Op::Math(op @ (Math::Min | Math::Max)), &[a, b]) if is_float => {
                self.float_extreme(op, lane, a, b)
            }
            (Op::Math(op @ (Math::Min | Math::Max)), &[a, b]) if lane == Basic::Long => {
                self.long_extreme(op, a, b)
            }
            (Op::Math(op @ (Math::Rint | Math::Floor | Math::Ceil)), &[a]) => {
                self.round(op, lane, a)
            }
            _ => {
                let code = opcodes::lanewise(op, lane).ok_or_else(|| self.unsupported(node))?;
                let operands: Vec<Arg> = operands.into_iter().map(ymm).collect();
                match operands[..] {
                    [a, b, Arg::Register(sum, _)] => self.update(code, Size::Ymm, sum, &[a, b]),
                    _ => self.vector(code, &operands),
                }
            }
        })
    }

    fn negate(&mut self, lane: Basic, a: VReg) -> VReg {
        let zero = self.in_every_lane(0, 0);
        self.apply(BinOp::Sub, lane, zero, ymm(a))
    }

    fn round(&mut self, op: Math, lane: Basic, a: VReg) -> VReg {
        const QUIETLY: i64 = 8;
        let mode = match op {
            Math::Floor => 1,
            Math::Ceil => 2,
            _ => 0,
        };
        let code = match lane {
            Basic::Float => VEX_Vroundps_ymm_ymmm256_imm8,
            _ => VEX_Vroundpd_ymm_ymmm256_imm8,
        };
        self.vector(code, &[ymm(a), Immediate(mode | QUIETLY)])
    }

    fn shift(&mut self, op: BinOp, lane: Basic, value: VReg, distance: Val) -> Option<VReg> {
        if op == BinOp::Shr && lane == Basic::Long {
            // There is no such instruction. Subtracting the sign where it has landed extends it.
            let sign = self.in_every_lane(sign_bit(lane), lane.shift());
            let sign = ymm(self.shift(BinOp::Ushr, lane, sign, distance)?);
            let shifted = self.shift(BinOp::Ushr, lane, value, distance)?;
            let flipped = self.apply(BinOp::Xor, lane, shifted, sign);
            return Some(self.apply(BinOp::Sub, lane, flipped, sign));
        }
        let [by_immediate, by_register] = opcodes::shifts(op, lane)?;
        let mask = (8 << lane.shift()) - 1;
        if let Some(distance) = self.graph.number(distance) {
            return Some(self.vector(by_immediate, &[ymm(value), Immediate(distance & mask)]));
        }
        let distance = self.register(distance);
        let distance = self.update(And_rm64_imm32, Size::Qword, distance, &[Immediate(mask)]);
        let distance = self.compute(VEX_Vmovd_xmm_rm32, Size::Xmm, &[dword(distance)]);
        Some(self.vector(by_register, &[ymm(value), xmm(distance)]))
    }

    /// The processor tests only for equal and for signed greater.
    fn test(&mut self, cond: IntCC, lane: Basic, a: VReg, b: VReg) -> VReg {
        let size = lane.shift() as usize;
        match cond {
            IntCC::Equal => self.vector(opcodes::EQUAL[size], &[ymm(a), ymm(b)]),
            IntCC::SignedGreaterThan => self.vector(opcodes::GREATER[size], &[ymm(a), ymm(b)]),
            IntCC::SignedLessThan | IntCC::UnsignedLessThan => {
                self.test(cond.swap_args(), lane, b, a)
            }
            IntCC::UnsignedGreaterThan => {
                let [a, b] =
                    [a, b].map(|side| self.with_bits(BinOp::Xor, lane, side, sign_bit(lane)));
                self.test(IntCC::SignedGreaterThan, lane, a, b)
            }
            _ => {
                let opposite = self.test(cond.complement(), lane, a, b);
                self.with_bits(BinOp::Xor, lane, opposite, u64::MAX)
            }
        }
    }

    fn float_test(&mut self, cond: FloatCC, lane: Basic, a: VReg, b: Arg) -> VReg {
        let code = match lane.shift() {
            2 => VEX_Vcmpps_ymm_ymm_ymmm256_imm8,
            _ => VEX_Vcmppd_ymm_ymm_ymmm256_imm8,
        };
        self.vector(
            code,
            &[ymm(a), b, Immediate(opcodes::float_predicate(cond))],
        )
    }

    fn long_extreme(&mut self, op: Math, a: VReg, b: VReg) -> VReg {
        let is_greater = self.test(IntCC::SignedGreaterThan, Basic::Long, a, b);
        match op {
            Math::Max => self.blend(is_greater, a, b),
            _ => self.blend(is_greater, b, a),
        }
    }

    /// Java's minimum or maximum. The instruction gives the second operand if they are equal, as
    /// the two zeros are, or if either is NaN. So equal operands have their signs joined instead,
    /// and a first operand that is NaN is kept.
    fn float_extreme(&mut self, op: Math, lane: Basic, a: VReg, b: VReg) -> VReg {
        let code = opcodes::lanewise(Op::Math(op), lane).expect("floating-point lanes have both");
        let usual = self.vector(code, &[ymm(a), ymm(b)]);
        let join_signs = match op {
            Math::Min => BinOp::Or,
            _ => BinOp::And,
        };
        let tie = self.apply(join_signs, lane, a, ymm(b));
        let is_tie = self.float_test(FloatCC::Equal, lane, a, ymm(b));
        let is_number = self.float_test(FloatCC::Equal, lane, a, ymm(a));
        let result = self.blend(is_tie, tie, usual);
        self.blend(is_number, result, a)
    }

    /// An operation that only vectors have.
    pub(super) fn lanes(&mut self, node: Val, op: Lanes) -> Result<VReg, Failure> {
        let graph = self.graph;
        Ok(match (op, &graph[node].args[..]) {
            (Lanes::Numbers, []) => {
                let number = |byte: usize| {
                    if byte.is_multiple_of(4) {
                        byte as u8 / 4
                    } else {
                        0
                    }
                };
                let numbers = self.constant(array::from_fn(number));
                self.vector(VEX_Vmovups_ymm_ymmm256, &[numbers])
            }
            (Lanes::Splat, &[scalar]) => self.splat(scalar, self.lane_of(node)),
            (Lanes::Insert(index), &[vector, scalar]) => self.insert(vector, index, scalar),
            (Lanes::Extract(index), &[vector]) => self.extract(vector, index),
            (Lanes::Widen { high, signed }, &[vector]) => self.widen(node, vector, high, signed),
            (Lanes::Convert, &[vector]) => self.convert(vector, self.lane_of(node)),
            (Lanes::HighHalf, &[vector]) => {
                let vector = self.register(vector);
                self.high_half(vector)
            }
            (_, &[a, b]) => {
                let [a, b] = [a, b].map(|operand| self.register(operand));
                match op {
                    Lanes::Shuffle(bytes) => self.shuffle(a, b, bytes),
                    Lanes::Truncate => self.truncate(self.lane_of(node), a, b),
                    Lanes::WideProduct => {
                        self.vector(VEX_Vpmuldq_ymm_ymm_ymmm256, &[ymm(a), ymm(b)])
                    }
                    Lanes::LowHalves => {
                        let args = [ymm(a), xmm(b), Immediate(1)];
                        self.vector(VEX_Vinsertf128_ymm_ymm_xmmm128_imm8, &args)
                    }
                    _ => return Err(self.unsupported(node)),
                }
            }
            _ => return Err(self.unsupported(node)),
        })
    }

    fn splat(&mut self, scalar: Val, lane: Basic) -> VReg {
        let shift = lane.shift();
        if let Some(bits) = self.graph.bits(scalar) {
            return self.in_every_lane(bits.0, shift);
        }
        let from = match self.sources.get(&scalar) {
            Some(source) if source.shift >= shift => Arg::Memory(source.address),
            _ if self.graph[scalar].ty.is_float() => xmm(self.register(scalar)),
            _ => {
                let bits = qword(self.register(scalar));
                xmm(self.compute(VEX_Vmovq_xmm_rm64, Size::Xmm, &[bits]))
            }
        };
        self.vector(opcodes::BROADCAST[shift as usize], &[from])
    }

    /// A broadcast from memory and a blend keep off the one port that shuffles.
    fn insert(&mut self, vector: Val, index: u8, scalar: Val) -> VReg {
        let lane = self.lane_of(vector);
        let mask = match lane.shift() {
            2 => 1 << index,
            _ => 3 << (2 * index),
        };
        let new = self.splat(scalar, lane);
        let args = [ymm(self.register(vector)), ymm(new), Immediate(mask)];
        self.vector(VEX_Vpblendd_ymm_ymm_ymmm256_imm8, &args)
    }

    fn high_half(&mut self, vector: VReg) -> VReg {
        let args = [ymm(vector), Immediate(1)];
        self.compute(VEX_Vextractf128_xmmm128_ymm_imm8, Size::Xmm, &args)
    }

    fn extract(&mut self, vector: Val, index: u8) -> VReg {
        let lane = self.lane_of(vector);
        let mut half = self.register(vector);
        let offset = i64::from(index) << lane.shift();
        if offset >= 16 {
            half = self.high_half(half);
        }
        let offset = offset % 16;
        let by_lane = [xmm(half), Immediate(offset >> lane.shift())];
        match lane {
            Basic::Int => self.compute(VEX_Vpextrd_rm32_xmm_imm8, Size::Dword, &by_lane),
            Basic::Long => self.compute(VEX_Vpextrq_rm64_xmm_imm8, Size::Qword, &by_lane),
            _ if offset == 0 => half,
            _ => self.compute(
                VEX_Vpsrldq_xmm_xmm_imm8,
                Size::Xmm,
                &[xmm(half), Immediate(offset)],
            ),
        }
    }

    fn widen(&mut self, node: Val, vector: Val, high: bool, signed: bool) -> VReg {
        let to = self.lane_of(node).shift();
        // Each element must be read only once, in case another thread is changing it.
        if self.is_only_widened[vector]
            && let Some(&source) = self.sources.get(&vector)
            && (signed || source.is_signed != Some(true))
        {
            let bytes = (WIDTH as i32 >> to) << source.shift;
            let skipped = if high { bytes } else { 0 };
            let is_signed = source.is_signed.unwrap_or(signed);
            let part = Source {
                address: source.address.plus(skipped),
                bytes: source.bytes - skipped,
                shift: source.shift,
                is_signed: Some(is_signed),
            };
            self.sources.insert(node, part);
            if part.bytes >= bytes {
                let code = opcodes::widening(source.shift, to, is_signed);
                return self.vector(code, &[Arg::Memory(part.address)]);
            }
        }
        let mut half = self.register(vector);
        if high {
            half = self.high_half(half);
        }
        self.vector(opcodes::widening(to - 1, to, signed), &[xmm(half)])
    }

    /// Packing works within each half of the vectors, so the quarters are put in order after it.
    fn truncate(&mut self, to: Basic, a: VReg, b: VReg) -> VReg {
        let mut pack = |code: Code, from: Basic, kept: u64| {
            let low_bits = [a, b].map(|side| ymm(self.with_bits(BinOp::And, from, side, kept)));
            self.vector(code, &low_bits)
        };
        let packed = match to.shift() {
            0 => pack(VEX_Vpackuswb_ymm_ymm_ymmm256, Basic::Short, 0xFF),
            1 => pack(VEX_Vpackusdw_ymm_ymm_ymmm256, Basic::Int, 0xFFFF),
            _ => {
                let args = [ymm(a), ymm(b), picks([0, 2, 0, 2])];
                self.vector(VEX_Vshufps_ymm_ymm_ymmm256_imm8, &args)
            }
        };
        self.vector(
            VEX_Vpermq_ymm_ymmm256_imm8,
            &[ymm(packed), picks([0, 2, 1, 3])],
        )
    }

    /// The processor gives the least `int` for NaN and for whatever is too large, where Java gives
    /// zero and the greatest.
    fn convert(&mut self, vector: Val, to: Basic) -> VReg {
        let from = self.lane_of(vector);
        let a = self.register(vector);
        match (from, to) {
            (Basic::Int, Basic::Float) => self.vector(VEX_Vcvtdq2ps_ymm_ymmm256, &[ymm(a)]),
            (Basic::Int, _) => self.vector(VEX_Vcvtdq2pd_ymm_xmmm128, &[xmm(a)]),
            (_, Basic::Double) => self.vector(VEX_Vcvtps2pd_ymm_xmmm128, &[xmm(a)]),
            (_, Basic::Float) => self.compute(VEX_Vcvtpd2ps_xmm_ymmm256, Size::Xmm, &[ymm(a)]),
            (Basic::Float, _) => {
                let number = self.without_nan(from, a);
                let limit = self.repeated(2_147_483_648_f32.to_bits().into(), 2);
                let is_too_large =
                    self.float_test(FloatCC::GreaterThanOrEqual, from, number, limit);
                let converted = self.vector(VEX_Vcvttps2dq_ymm_ymmm256, &[ymm(number)]);
                self.apply(BinOp::Xor, to, converted, ymm(is_too_large))
            }
            _ => {
                let number = self.without_nan(from, a);
                let limit = self.repeated(f64::from(i32::MAX).to_bits(), 3);
                let limited = self.vector(VEX_Vminpd_ymm_ymm_ymmm256, &[ymm(number), limit]);
                self.compute(VEX_Vcvttpd2dq_xmm_ymmm256, Size::Xmm, &[ymm(limited)])
            }
        }
    }

    fn without_nan(&mut self, lane: Basic, a: VReg) -> VReg {
        let is_number = self.float_test(FloatCC::Equal, lane, a, ymm(a));
        self.apply(BinOp::And, lane, a, ymm(is_number))
    }

    fn shuffle(&mut self, a: VReg, b: VReg, mut bytes: [u8; 16]) -> VReg {
        if a == b {
            bytes = bytes.map(|byte| byte % 16);
        }
        let is_whole_lane =
            |byte: usize| bytes[byte] == bytes[byte / 4 * 4] / 4 * 4 + byte as u8 % 4;
        if (0..16).all(is_whole_lane) {
            return self.shuffle_words(a, b, array::from_fn(|lane| bytes[4 * lane] / 4));
        }
        let from_a = self.pick_bytes(a, bytes.map(|byte| if byte < 16 { byte } else { CLEARED }));
        if a == b {
            return from_a;
        }
        let from_b = self.pick_bytes(b, bytes.map(|byte| byte.checked_sub(16).unwrap_or(CLEARED)));
        self.apply(BinOp::Or, Basic::Byte, from_a, ymm(from_b))
    }

    fn pick_bytes(&mut self, vector: VReg, bytes: [u8; 16]) -> VReg {
        let is_unmoved = |at: usize| bytes[at] == CLEARED || usize::from(bytes[at]) == at;
        if (0..16).all(is_unmoved) {
            let kept = |at: usize| if bytes[at % 16] == CLEARED { 0 } else { 0xFF };
            let mask = self.constant(array::from_fn(kept));
            return self.apply(BinOp::And, Basic::Byte, vector, mask);
        }
        let pattern = self.constant(array::from_fn(|at| bytes[at % 16]));
        self.vector(VEX_Vpshufb_ymm_ymm_ymmm256, &[ymm(vector), pattern])
    }

    /// `words` are runs of four bytes: 0 to 3 are those of `a`, and 4 to 7 those of `b`.
    fn shuffle_words(&mut self, a: VReg, b: VReg, words: [u8; 4]) -> VReg {
        let both = [ymm(a), ymm(b)];
        match words {
            [0, 4, 1, 5] => return self.vector(VEX_Vunpcklps_ymm_ymm_ymmm256, &both),
            [2, 6, 3, 7] => return self.vector(VEX_Vunpckhps_ymm_ymm_ymmm256, &both),
            [0..4, 0..4, 4..8, 4..8] => {
                let args = [ymm(a), ymm(b), picks(words)];
                return self.vector(VEX_Vshufps_ymm_ymm_ymmm256_imm8, &args);
            }
            _ => {}
        }
        let mut placed = |vector: VReg, side: u8| {
            let is_in_place = |at: usize| words[at] / 4 != side || usize::from(words[at] % 4) == at;
            if (0..4).all(is_in_place) {
                return vector;
            }
            self.vector(VEX_Vpshufd_ymm_ymmm256_imm8, &[ymm(vector), picks(words)])
        };
        let from_a = placed(a, 0);
        let from_b = placed(b, 1);
        let mut mask = 0;
        for (at, word) in words.into_iter().enumerate() {
            if word >= 4 {
                mask |= 0x11 << at;
            }
        }
        if mask == 0 {
            return from_a;
        }
        let args = [ymm(from_a), ymm(from_b), Immediate(mask)];
        self.vector(VEX_Vpblendd_ymm_ymm_ymmm256_imm8, &args)
    }
}
