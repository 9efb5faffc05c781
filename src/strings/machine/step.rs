//! One instruction, on values that may be unknown.
//!
//! The method has been verified, so a known value has the type that its use needs.

use dex_format::ir::{Access, BinOp, Cond, Insn, Num, Pc, Reg};
use dex_format::unit::{FieldIdx, StringIdx, TypeIdx};
use dex_runtime::class::{mirror, resolve, verify};
use dex_runtime::execution::{arithmetic, throw};
use dex_runtime::heap::allocate;
use dex_runtime::object::arrays;
use dex_runtime::{Basic, ClassRef, JResult, Ref, Thrown, Value as Bits};

use super::bounds::{self, Unknown};
use super::datum::{Cause, Datum, Disguise, Tag, Why};
use super::heap::{Id, Place};
use super::paths::{Frame, Standing};
use super::{Machine, Outcome, Step, Stop, rules};

/// Where control goes after an instruction.
pub(super) enum Flow {
    Next(Pc),
    /// To any of a branch's successors.
    Fork(Why),
    /// To the handler of a known exception.
    Throw(Datum),
    /// Out of the method; `None` if the path has nothing to give.
    Leave(Option<Outcome>),
}

/// Why an instruction has no ordinary result.
enum Snag {
    /// The VM has an exception pending.
    Thrown,
    /// Its result is not known, and it may throw.
    Unknown(Why),
    Stop(Stop),
}

impl From<Thrown> for Snag {
    fn from(_: Thrown) -> Snag {
        Snag::Thrown
    }
}

impl From<Stop> for Snag {
    fn from(stop: Stop) -> Snag {
        Snag::Stop(stop)
    }
}

fn computed(bits: Bits, op: Option<BinOp>, tag: Tag) -> Datum {
    let disguise = match op {
        Some(BinOp::Xor) => Disguise::Scrambled,
        _ => Disguise::Assembled,
    };
    Datum::Bits(bits, tag.at_least(disguise))
}

/// The reason that one of two operands is not known.
fn either<'d>(a: &'d Datum, b: &'d Datum) -> &'d Why {
    let why = a.why().or(b.why());
    why.expect("the verifier has checked that a number is no object")
}

impl Machine<'_> {
    pub(super) fn step(self, frame: &mut Frame, pc: Pc) -> Step<Flow> {
        let body = frame.body;
        if !body.typing.guards().is_empty() {
            self.check_guards(frame, pc)?;
        }
        let insn = &body.code.insns[pc.index()];
        let literal = Tag::literal(frame.depth);
        match *insn {
            Insn::Nop | Insn::MonitorEnter { .. } | Insn::MonitorExit { .. } => {}
            Insn::Move { dst, src, .. } => frame.set(dst, frame.get(src).clone()),
            Insn::MoveResult { dst, .. } | Insn::MoveException { dst } => {
                frame.set(dst, frame.result.clone());
            }
            Insn::Const { dst, value } => frame.set(dst, Datum::Bits(value.into(), literal)),
            Insn::ConstWide { dst, value } => frame.set(dst, Datum::Bits(value.into(), literal)),
            Insn::ReturnVoid => return Ok(Flow::Leave(Some(Outcome::Returned(Datum::ZERO)))),
            Insn::Return { src, .. } => {
                return Ok(Flow::Leave(Some(Outcome::Returned(frame.get(src).clone()))));
            }
            Insn::Unreachable => return Ok(Flow::Leave(None)),
            Insn::Goto { target } => return Ok(Flow::Next(target)),
            Insn::If { cond, a, b, target } => {
                let holds = self.holds(cond, frame.get(a), frame.get(b));
                let is_flag = frame.get(a).tag().is_flag || frame.get(b).tag().is_flag;
                let is_plain =
                    frame.get(a).tag().with(frame.get(b).tag()).disguise == Disguise::None;
                return self.branch(frame, pc, target, holds, is_flag && is_plain);
            }
            Insn::IfZero { cond, a, target } => {
                let holds = self.holds(cond, frame.get(a), &Datum::ZERO);
                return self.branch(frame, pc, target, holds, frame.get(a).tag().is_flag);
            }
            Insn::Switch { key, ref cases } => {
                let key = match frame.get(key) {
                    Datum::Bits(key, _) => key.int(),
                    other => return Ok(Flow::Fork(either(other, other).clone())),
                };
                let case = cases.binary_search_by_key(&key, |&(key, _)| key);
                return Ok(Flow::Next(case.map_or(pc.next(), |at| cases[at].1)));
            }
            Insn::Cmp { op, dst, a, b } => {
                let order = match (frame.get(a), frame.get(b)) {
                    (&Datum::Bits(a, own), &Datum::Bits(b, other)) => {
                        computed(arithmetic::compare(op, a, b).into(), None, own.with(other))
                    }
                    (a, b) => bounds::compare(op, a, b, either(a, b)),
                };
                frame.set(dst, order);
            }
            Insn::Unary { op, dst, src } => {
                let result = match frame.get(src) {
                    &Datum::Bits(a, tag) => computed(arithmetic::unary(op, a), None, tag),
                    datum @ Datum::Unknown(unknown) => bounds::unary(op, datum, unknown),
                    other => other.clone(),
                };
                frame.set(dst, result);
            }
            Insn::Throw { exception } => match frame.get(exception).clone() {
                known @ Datum::Object(..) => return Ok(Flow::Throw(known)),
                Datum::Unknown(unknown) => {
                    self.reach_handlers(frame, pc, &[], &unknown.why, Standing::Real)?;
                    return Ok(Flow::Leave(None));
                }
                _ => {
                    throw::null_dereference(self.thread, frame.method, pc);
                    return self.settle(frame, pc, Snag::Thrown);
                }
            },
            Insn::Invoke { .. } | Insn::InvokePolymorphic { .. } | Insn::InvokeCustom { .. } => {
                return self.invoke(frame, pc);
            }
            _ => match self.evaluate(frame, pc, insn) {
                Ok(result) => define(frame, insn, result),
                Err(snag) => return self.settle(frame, pc, snag),
            },
        }
        Ok(Flow::Next(pc.next()))
    }

    /// Forgets each object that fails a check which the verifier left for run time.
    fn check_guards(self, frame: &mut Frame, pc: Pc) -> Step<()> {
        for guard in frame.body.typing.guards_at(pc) {
            let datum = frame.get(guard.reg).clone();
            let object = || self.heap().bits(&datum).object();
            if datum.id().is_some()
                && verify::check_guard(self.thread, frame.method, guard, object).is_err()
            {
                let why = self.take_fault(None)?;
                self.spoil(&datum, &why);
                frame.set(guard.reg, Datum::unknown(why));
            }
        }
        Ok(())
    }

    fn holds(self, cond: Cond, a: &Datum, b: &Datum) -> Result<bool, Why> {
        let are_same = match (a, b) {
            (Datum::Bits(a, _), Datum::Bits(b, _)) => {
                return Ok(arithmetic::holds(cond, a.int(), b.int()));
            }
            (Datum::Unknown(_), _) | (_, Datum::Unknown(_)) => {
                return bounds::holds(cond, a, b).ok_or_else(|| either(a, b).clone());
            }
            (Datum::Object(own, _), Datum::Object(other, _)) if own != other => {
                // The machine interns nothing, so it cannot tell whether equal strings are one.
                if self.text(a).is_some_and(|text| Some(text) == self.text(b)) {
                    return Err(Cause::Outside("java.lang.String.intern".into()).into());
                }
                false
            }
            (Datum::Object(..), Datum::Object(..)) => true,
            (Datum::Blank(own, _), Datum::Blank(other, _)) => own == other,
            _ => false,
        };
        Ok(are_same == (cond == Cond::Eq))
    }

    /// The side that a plain flag rules out, as in `if (DEBUG)`, is still the program's own code.
    /// The side that a calculation rules out is likely a decoy, and is not run.
    fn branch(
        self,
        frame: &mut Frame,
        pc: Pc,
        target: Pc,
        holds: Result<bool, Why>,
        is_on_flag: bool,
    ) -> Step<Flow> {
        let (taken, other) = match holds {
            Ok(true) => (target, pc.next()),
            Ok(false) => (pc.next(), target),
            Err(why) => return Ok(Flow::Fork(why)),
        };
        if is_on_flag && self.wants_spares(frame) {
            let why = Cause::Outside("a branch on a flag".into()).into();
            self.branch_off(frame, [other].into_iter(), &[], &why, Standing::Spare)?;
        }
        Ok(Flow::Next(taken))
    }

    /// Goes on after an instruction that had no ordinary result.
    fn settle(self, frame: &mut Frame, pc: Pc, snag: Snag) -> Step<Flow> {
        let insn = &frame.body.code.insns[pc.index()];
        let why = match snag {
            Snag::Stop(stop) => return Err(stop),
            Snag::Unknown(why) => why,
            Snag::Thrown => match self.take_own_exception(frame, pc)? {
                Ok(exception) => return Ok(Flow::Throw(exception)),
                Err(why) if why.is_exhaustion() && frame.root.is_none() => {
                    return Err(Stop::Failed(why));
                }
                Err(why) => why,
            },
        };
        self.reach_handlers(frame, pc, &[], &why, Standing::Real)?;
        match *insn {
            Insn::Throw { .. } => return Ok(Flow::Leave(None)),
            Insn::CheckCast { object, .. } if frame.get(object).id().is_some() => {
                self.spoil(frame.get(object), &why);
                frame.set(object, Datum::unknown(why.clone()));
            }
            Insn::ArrayPut { src, array, .. } => {
                self.spoil(frame.get(src), &why);
                self.spoil(frame.get(array), &why);
            }
            Insn::InstancePut { src, .. } | Insn::StaticPut { src, .. } => {
                self.spoil(frame.get(src), &why);
            }
            Insn::FilledNewArray { ref args, .. } => {
                for &arg in args.iter() {
                    self.spoil(frame.get(arg), &why);
                }
            }
            _ => {}
        }
        let unknown = match insn {
            Insn::ArrayLength { .. } => Unknown::within(why, (0, i32::MAX.into())),
            _ => Unknown::new(why),
        };
        define(frame, insn, Datum::Unknown(unknown.into()));
        Ok(Flow::Next(pc.next()))
    }

    /// The result of an instruction that may throw, other than a call.
    fn evaluate(self, frame: &Frame, pc: Pc, insn: &Insn) -> Result<Datum, Snag> {
        let thread = self.thread;
        let literal = Tag::literal(frame.depth);
        let object = |register| self.object(frame, pc, register);
        Ok(match *insn {
            Insn::Binary { op, ty, a, b, .. } => self.binary(op, ty, frame.get(a), frame.get(b))?,
            Insn::BinaryLit { op, a, literal, .. } => {
                let b = Datum::Bits(literal.into(), Tag::NONE);
                self.binary(op, Num::Int, frame.get(a), &b)?
            }
            Insn::ConstString { string, .. } => self.literal(frame, string)?,
            Insn::ConstClass { ty, .. } => {
                let mirror = mirror::of(thread, self.class_at(frame, ty)?)?;
                self.heap().datum(Basic::Object, mirror.into(), literal)
            }
            Insn::CheckCast { object, ty } => {
                let datum = frame.get(object);
                if !datum.is_zero() && !self.is_instance(frame, datum, ty)? {
                    let class = self.class_at(frame, ty)?;
                    let object = self.heap().bits(datum).object();
                    return Err(throw::bad_cast(thread, object, class).into());
                }
                Datum::ZERO
            }
            Insn::InstanceOf { object, ty, .. } => match frame.get(object) {
                Datum::Unknown(unknown) => Datum::unknown(unknown.why.clone()),
                datum => {
                    let is_instance = !datum.is_zero() && self.is_instance(frame, datum, ty)?;
                    Datum::Bits(is_instance.into(), datum.tag().source_only())
                }
            },
            Insn::NewInstance { ty, .. } => {
                let class = self.class_at(frame, ty)?;
                self.use_class(class)?;
                resolve::instantiable_class(thread, frame.method, ty)?;
                Datum::Blank(pc, class)
            }
            Insn::NewArray { length, ty, .. } => {
                let (length, tag) = known(frame.get(length))?;
                let array = allocate::array(thread, self.class_at(frame, ty)?, length.int())?;
                self.heap()
                    .datum(Basic::Object, array.into(), tag.with(literal))
            }
            Insn::FilledNewArray { ty, ref args } => {
                let array = allocate::array(thread, self.class_at(frame, ty)?, args.len() as i32)?;
                let array = self.heap().track(array);
                for (index, &arg) in (0..).zip(args.iter()) {
                    self.store_element(array, index, frame.get(arg))?;
                }
                Datum::Object(array, literal)
            }
            Insn::FillArrayData { array, ref data } => {
                let array = object(array)?;
                let mut heap = self.heap();
                heap.touch(array);
                heap.add_tag(array, literal.at_least(Disguise::Assembled));
                let address = heap[array].address;
                drop(heap);
                arrays::fill(thread, address, data)?;
                Datum::ZERO
            }
            Insn::ArrayLength { array, .. } => {
                let id = object(array)?;
                let heap = self.heap();
                let length = heap.length(id);
                match heap[id].notes.holes.get(&length) {
                    Some(why) => {
                        let range = (length.into(), i32::MAX.into());
                        Datum::Unknown(Unknown::within(why.clone(), range).into())
                    }
                    None => {
                        Datum::Bits((length as i32).into(), frame.get(array).tag().source_only())
                    }
                }
            }
            Insn::ArrayGet {
                access,
                array,
                index,
                ..
            } => self.load_element(frame, object(array)?, access, array, index)?,
            Insn::ArrayPut {
                src, array, index, ..
            } => {
                let array = object(array)?;
                let (index, tag) = known(frame.get(index))?;
                self.store_element(array, self.position(array, index)?, frame.get(src))?;
                self.heap().add_tag(array, tag.source_only());
                Datum::ZERO
            }
            Insn::InstanceGet {
                object: owner,
                field,
                ..
            } => {
                let field = self.field_at(frame, field, false, false)?;
                if let Some(why) = frame.get(owner).why() {
                    let constructed = self.as_constructed(frame, field, why)?;
                    return constructed.ok_or_else(|| Snag::Unknown(why.clone()));
                }
                let datum = self.read_field(frame, object(owner)?, field)?;
                let tag = datum.tag().with(frame.get(owner).tag());
                datum.tagged(tag)
            }
            Insn::InstancePut {
                src,
                object: owner,
                field,
                ..
            } => {
                let field = self.field_at(frame, field, false, true)?;
                self.write_field(frame, object(owner)?, field, frame.get(src))?;
                Datum::ZERO
            }
            Insn::StaticGet { field, .. } => {
                self.read_static(frame, self.field_at(frame, field, true, false)?)?
            }
            Insn::StaticPut { src, field, .. } => {
                let field = self.field_at(frame, field, true, true)?;
                self.write_static(frame, field, frame.get(src))?;
                Datum::ZERO
            }
            _ => match self.link(frame, pc)? {
                Ok(dex_runtime::dynamic::Linked::Constant(cell)) => {
                    let constant = cell.get(thread.memory);
                    self.heap().datum(Basic::Object, constant.into(), literal)
                }
                Ok(_) => return Err(Snag::Unknown(Cause::Work.into())),
                Err(why) => return Err(Snag::Unknown(why)),
            },
        })
    }

    fn binary(self, op: BinOp, ty: Num, a: &Datum, b: &Datum) -> Result<Datum, Snag> {
        if let (&Datum::Bits(a, own), &Datum::Bits(b, other)) = (a, b) {
            let result = arithmetic::binary(op, ty, a, b);
            let result = result.ok_or_else(|| throw::divide_by_zero(self.thread))?;
            return Ok(computed(result, Some(op), own.with(other)));
        }
        let divides = matches!(op, BinOp::Div | BinOp::Rem) && matches!(ty, Num::Int | Num::Long);
        if divides && b.is_zero() {
            return Err(throw::divide_by_zero(self.thread).into());
        }
        if divides && bounds::may_be_zero(b, ty) {
            return Err(Snag::Unknown(either(b, a).clone()));
        }
        Ok(bounds::binary(op, ty, a, b, either(a, b)))
    }

    fn literal(self, frame: &Frame, index: StringIdx) -> JResult<Datum> {
        let cell = resolve::string(self.thread, frame.method.pool(), index)?;
        let string = cell.get(self.thread.memory);
        let tag = Tag::literal(frame.depth);
        Ok(self.heap().datum(Basic::Object, string.into(), tag))
    }

    /// The known object in a register.
    fn object(self, frame: &Frame, pc: Pc, register: Reg) -> Result<Id, Snag> {
        match frame.get(register) {
            &Datum::Object(id, _) => Ok(id),
            Datum::Unknown(unknown) => Err(Snag::Unknown(unknown.why.clone())),
            _ => Err(throw::null_dereference(self.thread, frame.method, pc).into()),
        }
    }

    fn class_at(self, frame: &Frame, ty: TypeIdx) -> JResult<ClassRef> {
        match frame.method.resolved_type(ty) {
            Some(class) => Ok(class),
            None => resolve::class(self.thread, frame.method, ty),
        }
    }

    fn field_at(
        self,
        frame: &Frame,
        index: FieldIdx,
        is_static: bool,
        writes: bool,
    ) -> Result<dex_runtime::FieldRef, Snag> {
        if let Ok(field) = resolve::field(self.thread, frame.method, index, is_static, writes) {
            return Ok(field);
        }
        let unit = &*frame.method.pool().unit;
        let absent = unit.field(index).ok().map(|named| super::Absent {
            class: unit.type_descriptor(named.class).unwrap_or_default().into(),
            member: Some((named.name.into(), named.descriptor.into())),
        });
        Err(Snag::Unknown(self.take_fault(absent)?))
    }

    fn is_instance(self, frame: &Frame, datum: &Datum, ty: TypeIdx) -> Result<bool, Snag> {
        let own = match *datum {
            Datum::Object(id, _) => self.heap()[id].class,
            Datum::Blank(_, class) => class,
            _ => return Err(Snag::Unknown(either(datum, datum).clone())),
        };
        let class = self.class_at(frame, ty)?;
        if own.descriptor == rules::APPLICATION && !class.is_library() {
            return Err(Snag::Unknown(rules::own_application()));
        }
        Ok(own.is_subtype_of(class))
    }

    /// An index that lies within an array.
    fn position(self, array: Id, index: Bits) -> Result<u32, Snag> {
        let heap = self.heap();
        let length = heap.length(array);
        if (index.int() as u32) < length {
            return Ok(index.int() as u32);
        }
        // A stack trace goes on past its end.
        if let Some(why) = heap[array].notes.holes.get(&length) {
            return Err(Snag::Unknown(why.clone()));
        }
        drop(heap);
        Err(throw::out_of_bounds(self.thread, length, index.int()).into())
    }

    fn load_element(
        self,
        frame: &Frame,
        id: Id,
        access: Access,
        array: Reg,
        index: Reg,
    ) -> Result<Datum, Snag> {
        if let Some(why) = frame.get(index).why() {
            let parts = self.heap().parts(id);
            for part in parts {
                self.spoil(&Datum::Object(part, Tag::NONE), why);
            }
        }
        let (index, index_tag) = known(frame.get(index))?;
        let place = Place::Element(self.position(id, index)?);
        let datum = self.heap().read(id, place);
        let mut tag = datum
            .tag()
            .with(frame.get(array).tag())
            .with(index_tag.source_only());
        if access != Access::Object {
            tag = tag.at_least(Disguise::Assembled);
        }
        Ok(datum.tagged(tag))
    }

    fn store_element(self, array: Id, index: u32, datum: &Datum) -> JResult<()> {
        let mut heap = self.heap();
        let address = heap[array].address;
        let object: Ref = heap.bits(datum).object();
        if datum.id().is_some() && !heap.memory.can_store(address, object) {
            drop(heap);
            return Err(throw::bad_store(self.thread, address, object));
        }
        heap.write(array, Place::Element(index), datum);
        match heap[array].class.element() {
            Some(Basic::Object) => heap.add_tag(array, datum.tag().source_only()),
            _ => heap.add_tag(array, datum.tag().at_least(Disguise::Assembled)),
        }
        drop(heap);
        self.note_stored(datum);
        Ok(())
    }
}

fn known(datum: &Datum) -> Result<(Bits, Tag), Snag> {
    match *datum {
        Datum::Bits(bits, tag) => Ok((bits, tag)),
        _ => Err(Snag::Unknown(either(datum, datum).clone())),
    }
}

/// Puts an instruction's result where it belongs.
fn define(frame: &mut Frame, insn: &Insn, result: Datum) {
    match dex_verifier::defined_reg(insn) {
        Some((register, _)) => frame.set(register, result),
        None => frame.result = result,
    }
}
