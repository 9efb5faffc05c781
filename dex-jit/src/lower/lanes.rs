//! The operations that move, widen and convert the lanes of vectors.

use cranelift_codegen::ir::types::{F32X4, F64X2, I8X16, I32X4, I64X2};
use cranelift_codegen::ir::{InstBuilder, Type, Value};

use super::Lowerer;
use crate::ssa::Lanes;

impl Lowerer<'_, '_> {
    pub(super) fn lanes(&mut self, op: Lanes, ty: Type, args: &[Value]) -> Value {
        if op == Lanes::Numbers {
            let bytes: Vec<u8> = (0..4).flat_map(u32::to_le_bytes).collect();
            let numbers = self.builder.func.dfg.constants.insert(bytes.into());
            return self.ins().vconst(ty, numbers);
        }
        let a = args[0];
        let lane = ty.lane_type();
        match op {
            Lanes::Splat => {
                let scalar = if self.type_of(a) == lane {
                    a
                } else {
                    self.ins().ireduce(lane, a)
                };
                self.ins().splat(ty, scalar)
            }
            Lanes::Widen { high, signed } => match (high, signed) {
                (false, true) => self.ins().swiden_low(a),
                (true, true) => self.ins().swiden_high(a),
                (false, false) => self.ins().uwiden_low(a),
                (true, false) => self.ins().uwiden_high(a),
            },
            Lanes::Truncate => {
                let size = lane.bytes() as u8;
                self.shuffle(ty, a, args[1], |byte| byte / size * 2 * size + byte % size)
            }
            Lanes::HighHalf => self.shuffle(ty, a, a, |byte| 8 + byte % 8 + byte / 8 * 16),
            Lanes::LowHalves => self.shuffle(ty, a, args[1], |byte| byte % 8 + byte / 8 * 16),
            Lanes::Extract(index) => self.ins().extractlane(a, index),
            Lanes::Insert(index) => self.ins().insertlane(a, args[1], index),
            Lanes::Convert => self.convert_lanes(a, ty),
            Lanes::Shuffle(bytes) => self.shuffle(ty, a, args[1], |byte| bytes[usize::from(byte)]),
            Lanes::WideProduct => self.ins().imul(a, args[1]),
            Lanes::Any => self.ins().vany_true(a),
            Lanes::Numbers => unreachable!("it has no arguments"),
        }
    }

    /// `source` says which of the 32 bytes of two vectors each byte of the result is.
    fn shuffle(&mut self, ty: Type, a: Value, b: Value, source: impl Fn(u8) -> u8) -> Value {
        let sources = (0..16).map(source).collect();
        let mask = self.builder.func.dfg.immediates.push(sources);
        let a = self.bitcast(a, I8X16);
        let b = self.bitcast(b, I8X16);
        let picked = self.ins().shuffle(a, b, mask);
        self.bitcast(picked, ty)
    }

    fn convert_lanes(&mut self, vector: Value, to: Type) -> Value {
        match (self.type_of(vector), to) {
            (F32X4, F64X2) => self.ins().fvpromote_low(vector),
            (F64X2, F32X4) => self.ins().fvdemote(vector),
            (I32X4, F64X2) => {
                let wide = self.ins().swiden_low(vector);
                self.ins().fcvt_from_sint(to, wide)
            }
            (F64X2, I32X4) => {
                let zeros = self.builder.func.dfg.constants.insert(vec![0; 16].into());
                let wide = self.ins().fcvt_to_sint_sat(I64X2, vector);
                let zeros = self.ins().vconst(I64X2, zeros);
                self.ins().snarrow(wide, zeros)
            }
            _ if to.lane_type().is_float() => self.ins().fcvt_from_sint(to, vector),
            _ => self.ins().fcvt_to_sint_sat(to, vector),
        }
    }
}
