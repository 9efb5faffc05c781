//! What each instruction needs of its operands, and what it leaves behind.

use dex_format::descriptor::pretty;
use dex_format::ir::{Cond, Insn, Reg, Width};

use super::checker::Checker;
use super::operands::{compared, conversion, defined_reg, right_operand};
use super::references::Fit;
use super::structure::all_handlers;
use super::types::Type;
use super::{Check, reject};

const THROWABLE: &str = "Ljava/lang/Throwable;";

impl Checker<'_> {
    /// Checks an instruction and applies it to the frame. Returns the type that it writes to a
    /// register.
    pub fn check(&mut self, insn: &Insn) -> Check<Type> {
        self.budget.spend(4 + self.references.take_steps())?;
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
                let copies_conflict = ty == Type::CONFLICT && width != Width::Wide;
                if !has_width(ty, width) && !copies_conflict {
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
            ArrayLength { array, .. } => {
                self.array(array)?;
                Type::INT
            }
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
            BinaryLit { a, .. } => {
                self.primitive(a, Type::INT)?;
                Type::INT
            }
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
            MonitorEnter { object } | MonitorExit { object } => {
                if !self.frame.get(object).is_reference() {
                    return Err(self.mismatch(object, "a reference"));
                }
                Ok(())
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
        match value {
            Some((_, src)) => self.assignable(src, self.returns),
            None => Ok(()),
        }
    }

    fn compare(&self, cond: Cond, reg: Reg, other: Type) -> Check {
        let ty = self.frame.get(reg);
        let tests_equality = matches!(cond, Cond::Eq | Cond::Ne);
        let are_references = ty.is_reference() && other.is_reference();
        let are_integers = ty.fits(Type::INT) && other.fits(Type::INT);
        if (tests_equality && are_references) || are_integers {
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
            self.find_caught_types()?;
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

    /// Merges, for each handler, the types of all the clauses that lead to it.
    fn find_caught_types(&mut self) -> Check {
        for handler in all_handlers(self.code) {
            let descriptor = match handler.ty {
                Some(ty) => self.reference_type(ty)?,
                None => THROWABLE,
            };
            let ty = self.references.of(descriptor);
            let known = self.caught.entry(handler.target).or_insert(ty);
            *known = self.references.merge(*known, ty);
            self.budget.spend(self.references.take_steps())?;
        }
        Ok(())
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
