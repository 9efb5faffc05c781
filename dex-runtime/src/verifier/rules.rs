//! What each instruction needs of its operands, and what it leaves behind.

use dex_format::descriptor::{parameters, pretty, return_type};
use dex_format::ir::{Code, Cond, Insn, Pc, Reg, Width};
use dex_format::unit::{TypeIdx, Unit, flags};
use rustc_hash::{FxHashMap, FxHashSet};

use super::frame::Frame;
use super::operands::{compared, conversion, defined_reg, right_operand};
use super::references::{Fit, OBJECT, References};
use super::types::Type;
use super::{Budget, Check, Fault, Hierarchy, Subject, reject};

const THROWABLE: &str = "Ljava/lang/Throwable;";

/// The uses that a missing class leaves unproved: an instruction, a register and a descriptor.
pub(super) type Unproved<'a> = FxHashSet<(Pc, Reg, &'a str)>;

/// Checks instructions one at a time, against a frame.
pub(super) struct Checker<'a> {
    pub unit: &'a dyn Unit,
    pub code: &'a Code,
    subject: Subject<'a>,
    returns: &'a str,
    pub references: References<'a>,
    pub frame: Frame,
    pub budget: Budget,
    /// The instruction being checked.
    pub pc: Pc,
    /// What the previous instruction left for `move-result`.
    pub result: Type,
    /// The type that arrives at each handler; filled in at the first `move-exception`.
    caught: FxHashMap<Pc, Type>,
    pub guards: Unproved<'a>,
}

impl<'a> Checker<'a> {
    pub fn new(subject: &Subject<'a>, hierarchy: &'a dyn Hierarchy) -> Self {
        Checker {
            unit: subject.unit,
            code: subject.code,
            subject: *subject,
            returns: return_type(subject.signature),
            references: References::new(hierarchy, subject.class),
            frame: Frame::new(subject.code.registers),
            budget: Budget::default(),
            pc: Pc(0),
            result: Type::UNDEFINED,
            caught: FxHashMap::default(),
            guards: Unproved::default(),
        }
    }

    /// Puts the arguments in the frame.
    pub fn enter(&mut self) -> Check {
        let own = self.references.own;
        let has_this = self.subject.flags & flags::STATIC == 0;
        let constructs = has_this && self.subject.name == "<init>" && own != OBJECT;
        if !constructs {
            self.frame.mark_constructed();
        }
        let this = has_this.then(|| {
            if constructs {
                Type::UNINIT_THIS
            } else {
                self.references.of(own)
            }
        });
        let arguments =
            parameters(self.subject.signature).map(|descriptor| self.references.of(descriptor));
        let first = usize::from(self.code.registers - self.code.ins);
        let mut next = first;
        for ty in this.into_iter().chain(arguments) {
            let reg = Reg(next as u16);
            next += 1 + usize::from(ty.is_wide());
            if next <= usize::from(self.code.registers) {
                self.frame.set(reg, ty);
            }
        }
        if next != usize::from(self.code.registers) {
            reject!(
                "the signature needs {} argument registers, but the code declares {}",
                next - first,
                self.code.ins
            );
        }
        Ok(())
    }

    /// Checks an instruction and applies it to the frame. Returns the type that it writes to a
    /// register.
    pub fn check(&mut self, insn: &Insn) -> Check<Type> {
        self.budget
            .spend(4 + std::mem::take(&mut self.references.steps))?;
        let pending = std::mem::replace(&mut self.result, Type::UNDEFINED);
        let Some((dst, _)) = defined_reg(insn) else {
            self.effect(insn)?;
            return Ok(Type::UNDEFINED);
        };
        let ty = self.value(insn, pending)?;
        self.frame.set(dst, ty);
        Ok(ty)
    }

    /// Checks an instruction that writes a register.
    fn value(&mut self, insn: &Insn, pending: Type) -> Check<Type> {
        use Insn::*;
        Ok(match *insn {
            Move { width, src, .. } => {
                let ty = self.frame.get(src);
                if !has_width(ty, width) && (ty != Type::CONFLICT || width == Width::Wide) {
                    return Err(self.mismatch(src, describe_width(width)));
                }
                ty
            }
            MoveResult { .. } if pending == Type::UNDEFINED => {
                reject!("move-result does not follow an instruction with a result")
            }
            MoveResult { width, .. } if !has_width(pending, width) => {
                reject!(
                    "the result is {}, not {}",
                    self.references.describe(pending),
                    describe_width(width)
                )
            }
            MoveResult { .. } => pending,
            MoveException { .. } => self.exception()?,
            Const { value: 0, .. } => Type::ZERO,
            Const { .. } => Type::CONST,
            ConstWide { .. } => Type::WIDE_CONST,
            ConstString { .. } => self.references.of("Ljava/lang/String;"),
            ConstClass { .. } => self.references.of("Ljava/lang/Class;"),
            ConstMethodHandle { .. } => self.references.of("Ljava/lang/invoke/MethodHandle;"),
            ConstMethodType { .. } => self.references.of("Ljava/lang/invoke/MethodType;"),
            InstanceOf { object, ty, .. } => {
                self.reference_type(ty)?;
                self.object(object)?;
                Type::INT
            }
            NewInstance { ty, .. } => {
                let descriptor = self.unit.type_descriptor(ty)?;
                if !descriptor.starts_with('L') {
                    reject!(
                        "new-instance of {}, which is not a class",
                        pretty(descriptor)
                    );
                }
                // No older object from here can be in the frame: the first path to arrive had none,
                // so it merged away.
                Type::uninit(self.pc)
            }
            ArrayLength { array, .. } => self.array(array).map(|_| Type::INT)?,
            NewArray { length, ty, .. } => self.new_array(length, ty)?,
            ArrayGet {
                access,
                array,
                index,
                ..
            } => self.array_get(access, array, index)?,
            InstanceGet {
                access,
                object,
                field,
                ..
            } => {
                let descriptor = self.field(access, Some(object), field)?;
                self.references.of(descriptor)
            }
            StaticGet { access, field, .. } => {
                let descriptor = self.field(access, None, field)?;
                self.references.of(descriptor)
            }
            Cmp { op, a, b, .. } => {
                self.primitive(a, compared(op).into())?;
                self.primitive(b, compared(op).into())?;
                Type::INT
            }
            Unary { op, src, .. } => {
                let (from, to) = conversion(op);
                self.primitive(src, from.into())?;
                to.into()
            }
            Binary { op, ty, a, b, .. } => {
                self.primitive(a, ty.into())?;
                self.primitive(b, right_operand(op, ty).into())?;
                ty.into()
            }
            BinaryLit { a, .. } => self.primitive(a, Type::INT).map(|()| Type::INT)?,
            _ => reject!("no rule gives the type of {insn:?}"),
        })
    }

    /// Checks an instruction that writes no register.
    fn effect(&mut self, insn: &Insn) -> Check {
        use Insn::*;
        match *insn {
            Nop | Goto { .. } => Ok(()),
            Unreachable => reject!("execution runs into data, or past the end of the code"),
            ReturnVoid => self.leave(None),
            Return { width, src } => self.leave(Some((width, src))),
            MonitorEnter { object } | MonitorExit { object }
                if self.frame.get(object).is_reference() =>
            {
                Ok(())
            }
            MonitorEnter { object } | MonitorExit { object } => {
                Err(self.mismatch(object, "a reference"))
            }
            CheckCast { object, ty } => {
                let descriptor = self.reference_type(ty)?;
                // A zero stays one, so that a register changes its kind only when it is written.
                if self.object(object)? != Type::ZERO {
                    self.frame.set(object, self.references.of(descriptor));
                }
                Ok(())
            }
            Throw { exception } => self.assignable(exception, THROWABLE),
            Switch { key, .. } => self.primitive(key, Type::INT),
            If { cond, a, b, .. } => self.compare(cond, a, self.frame.get(b)),
            IfZero { cond, a, .. } => self.compare(cond, a, Type::ZERO),
            FilledNewArray { ty, ref args } => self.filled_new_array(ty, args),
            FillArrayData { array, ref data } => self.fill_array_data(array, data.width),
            ArrayPut {
                access,
                src,
                array,
                index,
            } => self.array_put(access, src, array, index),
            InstancePut {
                access,
                src,
                object,
                field,
            } => {
                let descriptor = self.field(access, Some(object), field)?;
                self.assignable(src, descriptor)
            }
            StaticPut { access, src, field } => {
                let descriptor = self.field(access, None, field)?;
                self.assignable(src, descriptor)
            }
            Invoke {
                kind,
                method,
                ref args,
            } => self.invoke(kind, method, args),
            InvokePolymorphic {
                method,
                proto,
                ref args,
            } => self.invoke_polymorphic(method, proto, args),
            InvokeCustom { site, ref args } => self.invoke_custom(site, args),
            _ => reject!("no rule covers {insn:?}"),
        }
    }

    fn leave(&mut self, value: Option<(Width, Reg)>) -> Check {
        if !self.frame.is_constructed() {
            reject!("the constructor returns without calling another constructor");
        }
        let declared = match self.returns {
            "V" => None,
            "J" | "D" => Some(Width::Wide),
            primitive if primitive.len() == 1 => Some(Width::Narrow),
            _ => Some(Width::Object),
        };
        if declared != value.map(|(width, _)| width) {
            reject!(
                "this kind of return does not suit a method that returns {}",
                pretty(self.returns)
            );
        }
        value.map_or(Ok(()), |(_, src)| self.assignable(src, self.returns))
    }

    fn compare(&self, cond: Cond, reg: Reg, other: Type) -> Check {
        let ty = self.frame.get(reg);
        let identity =
            matches!(cond, Cond::Eq | Cond::Ne) && ty.is_reference() && other.is_reference();
        if identity || ty.fits(Type::INT) && other.fits(Type::INT) {
            return Ok(());
        }
        reject!(
            "a branch cannot compare {} with {}",
            self.references.describe(ty),
            self.references.describe(other)
        )
    }

    /// The type that the `move-exception` being checked receives.
    fn exception(&mut self) -> Check<Type> {
        if self.caught.is_empty() {
            for handler in self
                .code
                .tries
                .iter()
                .flat_map(|block| block.handlers.iter())
            {
                let descriptor = handler
                    .ty
                    .map_or(Ok(THROWABLE), |ty| self.reference_type(ty))?;
                let ty = self.references.of(descriptor);
                let known = self.caught.entry(handler.target).or_insert(ty);
                *known = self.references.merge(*known, ty);
                self.budget
                    .spend(std::mem::take(&mut self.references.steps))?;
            }
        }
        let Some(&ty) = self.caught.get(&self.pc) else {
            reject!("move-exception is reached without an exception")
        };
        if self.references.fit(ty, THROWABLE) == Fit::No {
            reject!(
                "the handler catches {}, which is not throwable",
                self.references.describe(ty)
            );
        }
        Ok(ty)
    }

    /// The descriptor of a type that must be a class or an array.
    pub fn reference_type(&self, ty: TypeIdx) -> Check<&'a str> {
        let descriptor = self.unit.type_descriptor(ty)?;
        if descriptor.len() == 1 {
            reject!("{} is not a reference type", pretty(descriptor));
        }
        Ok(descriptor)
    }

    /// Requires a register to hold the primitive `wanted`.
    pub fn primitive(&self, reg: Reg, wanted: Type) -> Check {
        if self.frame.get(reg).fits(wanted) {
            Ok(())
        } else {
            Err(self.mismatch(reg, wanted.label()))
        }
    }

    /// Requires a register to hold null or an initialised object.
    pub fn object(&self, reg: Reg) -> Check<Type> {
        let ty = self.frame.get(reg);
        if ty.is_object() {
            Ok(ty)
        } else {
            Err(self.mismatch(reg, "an initialised reference"))
        }
    }

    /// Requires a register to hold a value of the type with this descriptor.
    pub fn assignable(&mut self, reg: Reg, descriptor: &'a str) -> Check {
        if let &[letter] = descriptor.as_bytes() {
            return self.primitive(reg, Type::primitive(letter).unwrap_or(Type::INT));
        }
        let ty = self.frame.get(reg);
        if !ty.is_object() {
            return Err(self.mismatch(reg, &pretty(descriptor)));
        }
        self.stands_for(reg, ty, descriptor)
    }

    /// Requires the object in a register, whose class is `ty`, to be an instance of `descriptor`.
    pub fn stands_for(&mut self, reg: Reg, ty: Type, descriptor: &'a str) -> Check {
        match self.references.fit(ty, descriptor) {
            Fit::Yes => Ok(()),
            Fit::Unknown => {
                self.guards.insert((self.pc, reg, descriptor));
                self.budget.spend(64 + descriptor.len())
            }
            Fit::No => {
                reject!(
                    "v{} holds {}, but {} is needed",
                    reg.0,
                    self.references.describe(ty),
                    pretty(descriptor)
                )
            }
        }
    }

    #[cold]
    pub fn mismatch(&self, reg: Reg, wanted: &str) -> Fault {
        let found = self.references.describe(self.frame.get(reg));
        Fault::new(format_args!(
            "v{} holds {found}, but {wanted} is needed",
            reg.0
        ))
    }
}

fn has_width(ty: Type, width: Width) -> bool {
    match width {
        Width::Narrow => ty.is_narrow(),
        Width::Wide => ty.is_wide(),
        Width::Object => ty.is_reference(),
    }
}

fn describe_width(width: Width) -> &'static str {
    match width {
        Width::Narrow => "a 32-bit primitive",
        Width::Wide => "a pair",
        Width::Object => "a reference",
    }
}
