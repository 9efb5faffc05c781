//! The state against which instructions are checked, and the demands that rules make of registers.
//!
//! The rules themselves are in `rules`, `arrays`, `members` and `polymorphic`.

use dex_format::descriptor::{parameters, pretty, return_type};
use dex_format::ir::{Code, Pc, Reg};
use dex_format::unit::{TypeIdx, Unit, flags};
use rustc_hash::{FxHashMap, FxHashSet};

use super::references::{Fit, OBJECT, References};
use super::registers::Registers;
use super::types::Type;
use super::{BrokenRule, Budget, Check, Hierarchy, Subject, reject};

/// The uses that a missing class leaves unproved: an instruction, a register and a descriptor.
pub(super) type Unproved<'a> = FxHashSet<(Pc, Reg, &'a str)>;

/// Checks instructions one at a time, against a frame.
pub(super) struct Checker<'a> {
    pub unit: &'a dyn Unit,
    pub code: &'a Code,
    subject: Subject<'a>,
    /// The descriptor of the method's result.
    pub returns: &'a str,
    pub references: References<'a>,
    pub frame: Registers,
    pub budget: Budget,
    /// The instruction being checked.
    pub pc: Pc,
    /// What the previous instruction left for `move-result`.
    pub result: Type,
    /// The type that arrives at each handler; filled in at the first `move-exception`.
    pub caught: FxHashMap<Pc, Type>,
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
            frame: Registers::new(subject.code.registers),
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
        let first = usize::from(self.code.registers - self.code.ins);
        let mut next = first;
        if constructs {
            next = self.place_argument(next, Type::UNINIT_THIS);
        } else if has_this {
            let this = self.references.of(own);
            next = self.place_argument(next, this);
        }
        for descriptor in parameters(self.subject.signature) {
            let ty = self.references.of(descriptor);
            next = self.place_argument(next, ty);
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

    /// Puts an argument at a register if it fits in the frame. Returns the register after it.
    fn place_argument(&mut self, register: usize, ty: Type) -> usize {
        let next = register + 1 + usize::from(ty.is_wide());
        if next <= usize::from(self.code.registers) {
            self.frame.set(Reg(register as u16), ty);
        }
        next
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
    pub fn mismatch(&self, reg: Reg, wanted: &str) -> BrokenRule {
        let found = self.references.describe(self.frame.get(reg));
        BrokenRule::new(format_args!(
            "v{} holds {found}, but {wanted} is needed",
            reg.0
        ))
    }
}
