//! Algebra on single operations: constants, identities and canonical forms.
//!
//! Constants go to the right, and a chain of additions keeps its constant outermost, so that
//! `a[i + k + 1]` shows its offset. Nothing here reassociates or fuses floating-point operations.

use cranelift_codegen::ir::condcodes::{CondCode, FloatCC, IntCC};
use dex_format::ir::{BinOp, CmpOp, Num, UnOp};
use dex_runtime::{Basic, ClassId, ClassRef, Value, arithmetic};

use super::{Blk, Graph, Math, Op, Range, Ty, Val};

impl Graph {
    pub fn binary(&mut self, block: Blk, op: BinOp, a: Val, b: Val) -> Val {
        self.pure(block, Op::Binary(op), self[a].ty, &[a, b])
    }

    /// An operation whose right operand is a constant.
    pub fn binary_const(&mut self, block: Blk, op: BinOp, a: Val, b: i64) -> Val {
        let b = self.integer(if is_shift(op) { Ty::Int } else { self[a].ty }, b);
        self.binary(block, op, a, b)
    }

    pub fn test(&mut self, block: Blk, cond: IntCC, a: Val, b: Val) -> Val {
        self.pure(block, Op::Test(cond), Ty::Bool, &[a, b])
    }

    pub fn test_const(&mut self, block: Blk, cond: IntCC, a: Val, b: i64) -> Val {
        let b = self.integer(self[a].ty, b);
        self.test(block, cond, a, b)
    }

    pub fn not(&mut self, block: Blk, condition: Val) -> Val {
        self.pure(block, Op::Not, Ty::Bool, &[condition])
    }

    /// An `int` as a `long`, or the other way; the value itself if it has the type.
    pub fn resize(&mut self, block: Blk, value: Val, to: Ty) -> Val {
        match (self[value].ty.num(), to.num()) {
            (Some(from), Some(num)) if from != num => {
                self.pure(block, Op::Unary(UnOp::Convert(from, num)), to, &[value])
            }
            _ => value,
        }
    }

    /// What reading back a value stored as `ty` gives.
    pub fn narrow(&mut self, block: Blk, value: Val, ty: Basic) -> Val {
        let op = match ty {
            Basic::Boolean => return self.binary_const(block, BinOp::And, value, 0xFF),
            Basic::Byte => UnOp::IntToByte,
            Basic::Char => UnOp::IntToChar,
            Basic::Short => UnOp::IntToShort,
            _ => return value,
        };
        self.pure(block, Op::Unary(op), Ty::Int, &[value])
    }

    /// The class whose id a constant is.
    pub fn class_constant(&self, id: Val) -> Option<ClassRef> {
        self.number(id)
            .filter(|&id| id != 0)
            .map(|id| self.memory.class(ClassId(id as u32)))
    }

    /// A simpler value for a pure operation, if there is one. Nodes that it needs go at the end of
    /// `block`.
    pub fn fold(&mut self, block: Blk, op: Op, ty: Ty, args: &[Val]) -> Option<Val> {
        if matches!(ty, Ty::Vector(_)) {
            return None;
        }
        let folded = match (op, args) {
            (Op::Binary(op), &[a, b]) if ty == Ty::Bool => self.fold_logic(op, a, b),
            (Op::Binary(op), &[a, b]) => self.fold_binary(block, op, ty, a, b),
            (Op::Unary(op), &[a]) => self.fold_unary(block, op, ty, a),
            (Op::Compare(op), &[a, b]) => {
                Some(self.int(arithmetic::compare(op, self.bits(a)?, self.bits(b)?)))
            }
            (Op::Test(cond), &[a, b]) => self.fold_test(block, cond, a, b),
            (Op::Not, &[a]) => self.fold_not(block, a),
            (Op::Select, &[condition, a, b]) => self.fold_select(block, condition, a, b),
            (Op::Math(Math::Bits), &[a]) => match self[a].op {
                Op::Const(bits) => Some(self.constant(ty, Value(bits))),
                Op::Math(Math::Bits) => Some(self[a].args[0]),
                _ => None,
            },
            (Op::Math(op @ (Math::Min | Math::Max)), &[a, b]) if ty.is_integer() => {
                let ordered = |a: Val, b: Val| {
                    (a == b || self[a].range.high <= self[b].range.low).then_some((a, b))
                };
                ordered(a, b)
                    .or(ordered(b, a))
                    .map(|(least, most)| if op == Math::Min { least } else { most })
            }
            (Op::Math(Math::Abs), &[a]) => (ty.is_integer() && self[a].range.low >= 0).then_some(a),
            (Op::ClassOf | Op::Length, &[object]) if self.bits(object).is_some() => {
                Some(self.integer(ty, 0))
            }
            (Op::ClassOf, &[object]) => self.fold_class_of(block, object),
            (Op::Length, &[array]) => {
                matches!(self[array].op, Op::NewArray(_)).then(|| self[array].args[0])
            }
            (Op::IsSubtype(class), &[id]) => self.fold_subtype(block, class, id),
            (Op::CanStore, &[array, value]) => self.fold_store_check(block, array, value),
            _ => None,
        };
        folded.or_else(|| {
            let range = self.range_of(op, ty, args);
            (ty.is_integer() && range.low == range.high).then(|| self.integer(ty, range.low))
        })
    }

    /// Any object has a class, so reading it need not wait for a view's proof.
    fn fold_class_of(&mut self, block: Blk, object: Val) -> Option<Val> {
        let ref_type = self[object].ref_type;
        if let Some(class) = ref_type.class
            && ref_type.exact
            && ref_type.non_null
        {
            return Some(self.class_id(class));
        }
        let plain = self.behind_views(object);
        (plain != object).then(|| self.pure(block, Op::ClassOf, Ty::Long, &[plain]))
    }

    fn fold_logic(&mut self, op: BinOp, a: Val, b: Val) -> Option<Val> {
        let decides = i64::from(op == BinOp::Or);
        match (self.number(a), self.number(b)) {
            (Some(known), _) => Some(if known == decides { a } else { b }),
            (_, Some(known)) => Some(if known == decides { b } else { a }),
            _ => (a == b).then_some(a),
        }
    }

    /// A value as another plus a constant.
    pub fn split_offset(&self, value: Val) -> (Val, i64) {
        let split = self
            .operands(value, Op::Binary(BinOp::Add))
            .and_then(|(base, by)| Some((base, self.number(by)?)));
        split.unwrap_or((value, 0))
    }

    fn fold_binary(&mut self, block: Blk, op: BinOp, ty: Ty, a: Val, b: Val) -> Option<Val> {
        if let (Some(a), Some(b)) = (self.bits(a), self.bits(b)) {
            return arithmetic::binary(op, ty.num()?, a, b).map(|result| self.constant(ty, result));
        }
        if ty.is_float() {
            return self.fold_float_division(block, op, ty, a, b);
        }
        let commutes = matches!(
            op,
            BinOp::Add | BinOp::Mul | BinOp::And | BinOp::Or | BinOp::Xor
        );
        if commutes && self.bits(a).is_some() {
            return Some(self.binary(block, op, b, a));
        }
        if let Some(constant) = self.number(b) {
            return self.fold_by_constant(block, op, ty, a, constant);
        }
        match op {
            BinOp::Sub | BinOp::Xor if a == b => Some(self.integer(ty, 0)),
            BinOp::And | BinOp::Or if a == b => Some(a),
            BinOp::Add | BinOp::Sub => {
                let ((left, first), (right, second)) = (self.split_offset(a), self.split_offset(b));
                if first == 0 && second == 0 {
                    return if op == BinOp::Add {
                        self.fold_rotation(block, ty, a, b)
                    } else {
                        None
                    };
                }
                let rest = self.binary(block, op, left, right);
                let offset = if op == BinOp::Add {
                    first.wrapping_add(second)
                } else {
                    first.wrapping_sub(second)
                };
                Some(self.binary_const(block, BinOp::Add, rest, offset))
            }
            BinOp::Or | BinOp::Xor => self.fold_rotation(block, ty, a, b).or_else(|| {
                // With a variable distance the halves may be equal, so only `|` is a rotation.
                let (value, by) = self
                    .variable_rotation(ty, a, b)
                    .or(self.variable_rotation(ty, b, a))
                    .filter(|_| op == BinOp::Or)?;
                Some(self.push(block, Op::Math(Math::RotateLeft), ty, &[value, by]))
            }),
            _ => None,
        }
    }

    /// Dividing by a power of two is multiplying by its reciprocal, exactly.
    fn fold_float_division(
        &mut self,
        block: Blk,
        op: BinOp,
        ty: Ty,
        a: Val,
        b: Val,
    ) -> Option<Val> {
        let bits = self.bits(b).filter(|_| op == BinOp::Div)?;
        let divisor = if ty == Ty::Float {
            bits.float().into()
        } else {
            bits.double()
        };
        if divisor.to_bits() << 12 != 0 || !(1e-30..1e30).contains(&divisor.abs()) {
            return None;
        }
        let reciprocal = self.constant(
            ty,
            if ty == Ty::Float {
                ((1.0 / divisor) as f32).into()
            } else {
                (1.0 / divisor).into()
            },
        );
        Some(self.binary(block, BinOp::Mul, a, reciprocal))
    }

    fn fold_by_constant(
        &mut self,
        block: Blk,
        op: BinOp,
        ty: Ty,
        a: Val,
        constant: i64,
    ) -> Option<Val> {
        let (bits, range) = (width(ty), self[a].range);
        let inner = self
            .operands(a, Op::Binary(op))
            .and_then(|(value, other)| Some((value, self.number(other)?)));
        let is_power = constant > 0 && constant.count_ones() == 1;
        let with = |graph: &mut Graph, op, value, constant| {
            Some(graph.binary_const(block, op, value, constant))
        };
        match (op, inner) {
            _ if is_shift(op) && !(0..bits).contains(&constant) => {
                with(self, op, a, constant & (bits - 1))
            }
            (BinOp::Add | BinOp::Or | BinOp::Xor | BinOp::Shl | BinOp::Shr | BinOp::Ushr, _)
                if constant == 0 =>
            {
                Some(a)
            }
            (BinOp::Mul | BinOp::Div, _) if constant == 1 => Some(a),
            (BinOp::Mul | BinOp::Div, _) if constant == -1 => {
                Some(self.pure(block, Op::Unary(UnOp::Neg(ty.num()?)), ty, &[a]))
            }
            (BinOp::And, _) if constant == -1 => Some(a),
            (BinOp::And, _)
                if constant & constant.wrapping_add(1) == 0
                    && range.within(Range::new(0, constant)) =>
            {
                Some(a)
            }
            (BinOp::Sub, _) => with(self, BinOp::Add, a, constant.wrapping_neg()),
            (BinOp::Add, Some((value, other))) => {
                with(self, op, value, other.wrapping_add(constant))
            }
            (BinOp::Mul, Some((value, other))) => {
                with(self, op, value, other.wrapping_mul(constant))
            }
            (BinOp::And, Some((value, other))) => with(self, op, value, other & constant),
            (BinOp::Mul, _) if is_power => {
                with(self, BinOp::Shl, a, constant.trailing_zeros().into())
            }
            (BinOp::Div, _) if is_power && range.low >= 0 => {
                with(self, BinOp::Shr, a, constant.trailing_zeros().into())
            }
            (BinOp::Rem, _) if is_power && range.low >= 0 => {
                with(self, BinOp::And, a, constant - 1)
            }
            _ => None,
        }
    }

    /// `x << n` joined with `x >>> (bits - n)`, for a constant `n`.
    fn fold_rotation(&mut self, block: Blk, ty: Ty, a: Val, b: Val) -> Option<Val> {
        let halves = |a, b| {
            self.operands(a, Op::Binary(BinOp::Shl))
                .zip(self.operands(b, Op::Binary(BinOp::Ushr)))
        };
        let ((value, left), (other, right)) = halves(a, b).or(halves(b, a))?;
        let whole = value == other && self.number(left)? + self.number(right)? == width(ty);
        whole.then(|| self.push(block, Op::Math(Math::RotateLeft), ty, &[value, left]))
    }

    fn variable_rotation(&self, ty: Ty, a: Val, b: Val) -> Option<(Val, Val)> {
        let (value, left) = self.operands(a, Op::Binary(BinOp::Shl))?;
        let (other, right) = self.operands(b, Op::Binary(BinOp::Ushr))?;
        let negates = |negated: Val, of: Val| match (self[negated].op, &self[negated].args[..]) {
            (Op::Unary(UnOp::Neg(_)), &[operand]) => operand == of,
            (Op::Binary(BinOp::Sub), &[from, operand]) => {
                operand == of && self.number(from).is_some_and(|n| n % width(ty) == 0)
            }
            _ => false,
        };
        (value == other && (negates(left, right) || negates(right, left))).then_some((value, left))
    }

    fn fold_unary(&mut self, block: Blk, op: UnOp, ty: Ty, a: Val) -> Option<Val> {
        if let Some(bits) = self.bits(a) {
            return Some(self.constant(ty, arithmetic::unary(op, bits)));
        }
        let fits = |ty| self[a].range.within(Range::stored(ty)).then_some(a);
        match (op, self[a].op) {
            (UnOp::IntToByte, _) => fits(Basic::Byte),
            (UnOp::IntToChar, _) => fits(Basic::Char),
            (UnOp::IntToShort, _) => fits(Basic::Short),
            (UnOp::Not(_), _) => Some(self.binary_const(block, BinOp::Xor, a, -1)),
            (UnOp::Convert(Num::Long, Num::Int), Op::Unary(UnOp::Convert(Num::Int, Num::Long))) => {
                Some(self[a].args[0])
            }
            _ => None,
        }
    }

    fn fold_not(&mut self, block: Blk, a: Val) -> Option<Val> {
        let args = self[a].args.clone();
        match self[a].op {
            Op::Const(bits) => Some(self.truth(bits == 0)),
            Op::Not => Some(args[0]),
            Op::Test(cond) => Some(self.pure(block, Op::Test(cond.complement()), Ty::Bool, &args)),
            Op::FloatTest(cond) => {
                Some(self.push(block, Op::FloatTest(cond.complement()), Ty::Bool, &args))
            }
            _ => None,
        }
    }

    fn fold_test(&mut self, block: Blk, cond: IntCC, a: Val, b: Val) -> Option<Val> {
        if self.bits(a).is_some() && self.bits(b).is_none() {
            return Some(self.test(block, cond.swap_args(), b, a));
        }
        let decided = if a == b {
            decide(cond, Range::new(0, 0), Range::new(0, 0))
        } else if self[a].ty == Ty::Ref {
            (self.bits(b).is_some() && self[a].ref_type.non_null).then_some(cond == IntCC::NotEqual)
        } else {
            decide(cond, self[a].range, self[b].range)
        };
        if let Some(decided) = decided {
            return Some(self.truth(decided));
        }
        let plain = [a, b].map(|value| self.behind_views(value));
        if plain != [a, b] {
            return Some(self.test(block, cond, plain[0], plain[1]));
        }
        // `x & (length - 1)` is an index unless the length is zero.
        if cond == IntCC::UnsignedLessThan
            && self[b].range.low >= 0
            && self[a].op == Op::Binary(BinOp::And)
            && self[a]
                .args
                .iter()
                .any(|&mask| self.split_offset(mask) == (b, -1))
        {
            return Some(self.test_const(block, IntCC::NotEqual, b, 0));
        }
        let (constant, args) = (self.number(b)?, self[a].args.clone());
        match self[a].op {
            Op::Compare(CmpOp::Long) if constant == 0 && is_signed(cond) => {
                Some(self.test(block, cond, args[0], args[1]))
            }
            Op::Compare(op) if constant == 0 && op != CmpOp::Long => Some(self.push(
                block,
                Op::FloatTest(float_condition(op, cond)?),
                Ty::Bool,
                &args,
            )),
            Op::Select if self.bits(args[1]).is_some() && self.bits(args[2]).is_some() => {
                let outcome = |arm: Val| {
                    decide(cond, self[arm].range, self[b].range)
                        .filter(|_| self[arm].ty.is_integer())
                };
                match (outcome(args[1])?, outcome(args[2])?) {
                    (true, false) => Some(args[0]),
                    (false, true) => Some(self.not(block, args[0])),
                    (both, _) => Some(self.truth(both)),
                }
            }
            // Whether a remainder is zero does not depend on its sign.
            Op::Binary(BinOp::Rem)
                if constant == 0 && matches!(cond, IntCC::Equal | IntCC::NotEqual) =>
            {
                let divisor = self
                    .number(args[1])
                    .filter(|&divisor| divisor > 0 && divisor.count_ones() == 1)?;
                let low_bits = self.binary_const(block, BinOp::And, args[0], divisor - 1);
                Some(self.test(block, cond, low_bits, b))
            }
            _ => None,
        }
    }

    fn fold_select(&mut self, block: Blk, condition: Val, a: Val, b: Val) -> Option<Val> {
        if let Some(known) = self.number(condition) {
            return Some(if known != 0 { a } else { b });
        }
        let ty = self[a].ty;
        let Op::Test(cond) = self[condition].op else {
            return (a == b).then_some(a);
        };
        let (left, right) = (self[condition].args[0], self[condition].args[1]);
        let left_is_less = match cond {
            IntCC::SignedLessThan | IntCC::SignedLessThanOrEqual => true,
            IntCC::SignedGreaterThan | IntCC::SignedGreaterThanOrEqual => false,
            _ => return (a == b).then_some(a),
        };
        let (if_less, if_greater) = if left_is_less { (a, b) } else { (b, a) };
        let negates_left =
            matches!(self[if_less].op, Op::Unary(UnOp::Neg(_))) && self[if_less].args[0] == left;
        match (if_less, if_greater) {
            _ if a == b => Some(a),
            pair if pair == (left, right) => {
                Some(self.pure(block, Op::Math(Math::Min), ty, &[left, right]))
            }
            pair if pair == (right, left) => {
                Some(self.pure(block, Op::Math(Math::Max), ty, &[left, right]))
            }
            _ if negates_left && if_greater == left && self.number(right) == Some(0) => {
                Some(self.pure(block, Op::Math(Math::Abs), ty, &[left]))
            }
            _ => None,
        }
    }

    /// The reference whose class's id a value is.
    pub fn class_source(&self, id: Val) -> Option<Val> {
        (self[id].op == Op::ClassOf).then(|| self[id].args[0])
    }

    fn fold_subtype(&mut self, block: Blk, class: ClassRef, id: Val) -> Option<Val> {
        if self.bits(id).is_some() {
            let holds = self
                .class_constant(id)
                .is_some_and(|actual| actual.is_subtype_of(class));
            return Some(self.truth(holds));
        }
        let object = self.class_source(id)?;
        let known = self[object].ref_type;
        if class.superclass.is_none() && !class.is_primitive()
            || known.class.is_some_and(|own| own.is_subtype_of(class))
        {
            return Some(self.test_const(block, IntCC::NotEqual, object, 0));
        }
        if known.exact {
            return Some(self.truth(false));
        }
        class
            .is_exact()
            .then(|| self.test_const(block, IntCC::Equal, id, class.id.0.into()))
    }

    fn fold_store_check(&mut self, block: Blk, array: Val, value: Val) -> Option<Val> {
        if self.number(value) == Some(0) {
            return Some(self.truth(true));
        }
        let declared = self
            .class_source(array)
            .map(|array| self[array].ref_type)
            .filter(|known| known.exact);
        let component = self
            .class_constant(array)
            .or(declared.and_then(|known| known.class))?
            .component?;
        let object = self.class_source(value);
        if component.superclass.is_none()
            || object
                .and_then(|object| self[object].ref_type.class)
                .is_some_and(|class| class.is_subtype_of(component))
        {
            return Some(self.truth(true));
        }
        let fits = self.pure(block, Op::IsSubtype(component), Ty::Bool, &[value]);
        let is_null = self.test_const(block, IntCC::Equal, object.unwrap_or(value), 0);
        Some(self.binary(block, BinOp::Or, fits, is_null))
    }
}

fn is_signed(cond: IntCC) -> bool {
    matches!(cond, IntCC::Equal | IntCC::NotEqual) || cond.unsigned() != cond
}

fn is_shift(op: BinOp) -> bool {
    matches!(op, BinOp::Shl | BinOp::Shr | BinOp::Ushr)
}

fn width(ty: Ty) -> i64 {
    if ty == Ty::Int { 32 } else { 64 }
}

/// The outcome of a test, if the ranges of its operands settle it.
pub fn decide(cond: IntCC, a: Range, b: Range) -> Option<bool> {
    use IntCC::*;
    match cond {
        Equal if a.high < b.low || b.high < a.low => Some(false),
        Equal => (a.low == a.high && a == b).then_some(true),
        SignedLessThan if a.high < b.low => Some(true),
        SignedLessThan => (a.low >= b.high).then_some(false),
        UnsignedLessThan if a.low >= 0 && b.low >= 0 => decide(SignedLessThan, a, b),
        UnsignedLessThan if a.high < 0 && b.low >= 0 => Some(false),
        UnsignedLessThan => {
            (a.low == a.high && b.low == b.high).then_some((a.low as u64) < b.low as u64)
        }
        SignedGreaterThan | UnsignedGreaterThan => decide(cond.swap_args(), b, a),
        _ => decide(cond.complement(), a, b).map(|holds| !holds),
    }
}

/// The test on two floats that a test of their three-way comparison against zero comes to.
fn float_condition(op: CmpOp, cond: IntCC) -> Option<FloatCC> {
    let nan_is_less = matches!(op, CmpOp::FloatL | CmpOp::DoubleL);
    Some(match cond {
        IntCC::Equal => FloatCC::Equal,
        IntCC::SignedLessThan if nan_is_less => FloatCC::UnorderedOrLessThan,
        IntCC::SignedLessThan => FloatCC::LessThan,
        IntCC::SignedGreaterThan if nan_is_less => FloatCC::GreaterThan,
        IntCC::SignedGreaterThan => FloatCC::UnorderedOrGreaterThan,
        IntCC::NotEqual | IntCC::SignedGreaterThanOrEqual | IntCC::SignedLessThanOrEqual => {
            float_condition(op, cond.complement())?.complement()
        }
        _ => return None,
    })
}
