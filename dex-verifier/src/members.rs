//! The rules for using fields and calling methods.

use dex_format::descriptor::{parameters, pretty};
use dex_format::ir::{Access, Insn, InvokeKind, Reg};
use dex_format::unit::{CallSiteIdx, FieldIdx, MethodIdx};

use super::checker::Checker;
use super::references::Fit;
use super::types::Type;
use super::{Check, reject};

/// The variant of instruction that reads and writes a type, given the first byte of its descriptor.
pub(super) fn access_for(letter: u8) -> Access {
    match letter {
        b'Z' => Access::Boolean,
        b'B' => Access::Byte,
        b'C' => Access::Char,
        b'S' => Access::Short,
        b'I' | b'F' => Access::Word,
        b'J' | b'D' => Access::Wide,
        _ => Access::Object,
    }
}

impl<'a> Checker<'a> {
    /// Checks a field's variant and its receiver, if it has one. Returns the field's descriptor.
    pub fn field(
        &mut self,
        access: Access,
        receiver: Option<Reg>,
        index: FieldIdx,
    ) -> Check<&'a str> {
        let field = self.unit.field(index)?;
        let needed = field.descriptor.bytes().next().map(access_for);
        if needed != Some(access) {
            reject!(
                "the instruction's variant does not suit the field {} {}",
                pretty(field.descriptor),
                field.name
            );
        }
        let class = self.reference_type(field.class)?;
        if let Some(receiver) = receiver {
            // A constructor may use its own class's fields before it calls another constructor.
            let is_under_construction = self.frame.get(receiver) == Type::UNINIT_THIS;
            let is_own_field = class == self.references.own;
            if !(is_under_construction && is_own_field) {
                self.receiver(receiver, class, field.name, field.descriptor)?;
            }
        }
        Ok(field.descriptor)
    }

    /// Requires a register to hold an instance of the class named or, failing that, of the one that
    /// declares the member.
    fn receiver(&mut self, reg: Reg, class: &'a str, name: &str, descriptor: &str) -> Check {
        let ty = self.frame.get(reg);
        let Err(fault) = self.assignable(reg, class) else {
            return Ok(());
        };
        if ty.is_object() && self.references.has_member(ty, class, name, descriptor) {
            return Ok(());
        }
        Err(fault)
    }

    pub fn invoke(&mut self, kind: InvokeKind, index: MethodIdx, args: &[Reg]) -> Check {
        let method = self.unit.method(index)?;
        let class = self.reference_type(method.class)?;
        let constructs = method.name == "<init>"
            && kind == InvokeKind::Direct
            && method.signature.ends_with(")V");
        if method.name.starts_with('<') && !constructs {
            reject!(
                "{}{} cannot be called this way",
                method.name,
                method.signature
            );
        }
        if kind == InvokeKind::Static {
            return self.call(method.signature, args);
        }
        let Some((&receiver, args)) = args.split_first() else {
            reject!("the call has no receiver")
        };
        self.call(method.signature, args)?;
        match kind {
            _ if constructs => self.construct(receiver, class),
            InvokeKind::Interface => self.object(receiver).map(drop),
            // The target may be declared anywhere between the class named and the caller's.
            InvokeKind::Super if self.inherits_from(class) => {
                self.assignable(receiver, self.references.own)
            }
            _ => self.receiver(receiver, class, method.name, method.signature),
        }
    }

    fn inherits_from(&mut self, class: &'a str) -> bool {
        let own = self.references.of(self.references.own);
        self.references.fit(own, class) != Fit::No
    }

    /// Checks the receiver of a constructor of `class`, which may be any ancestor of its own: R8
    /// drops trivial ones.
    fn construct(&mut self, receiver: Reg, class: &'a str) -> Check {
        let object = self.frame.get(receiver);
        let maker = object.site().map(|site| &self.code.insns[site.index()]);
        let descriptor = match maker {
            Some(&Insn::NewInstance { ty, .. }) => self.unit.type_descriptor(ty)?,
            _ if object == Type::UNINIT_THIS => self.references.own,
            _ => return Err(self.mismatch(receiver, "an uninitialised object")),
        };
        // The VM reads the fields of these two, and relies on their constructors having set them.
        let is_coupled = matches!(descriptor, "Ljava/lang/String;" | "Ljava/lang/Class;");
        if is_coupled && class != descriptor && object != Type::UNINIT_THIS {
            reject!(
                "a new {} needs one of its own constructors",
                pretty(descriptor)
            );
        }
        let ty = self.references.of(descriptor);
        self.stands_for(receiver, ty, class)?;
        let steps = self.frame.initialise(object, ty);
        self.budget.spend(steps)
    }

    pub fn invoke_custom(&mut self, index: CallSiteIdx, args: &[Reg]) -> Check {
        let site = self.unit.call_site(index)?;
        self.budget.spend(site.arguments.len())?;
        self.call(self.unit.signature(site.proto)?, args)
    }

    /// Checks the arguments after any receiver, and notes the result if the next instruction takes
    /// it.
    pub fn call(&mut self, signature: &'a str, args: &[Reg]) -> Check {
        self.budget.spend(signature.len())?;
        let mut rest = args;
        let mut consumed = "()".len();
        for parameter in parameters(signature) {
            consumed += parameter.len();
            let (&reg, others) = match (parameter, rest) {
                ("J" | "D", [low, high, ..]) if high.index() != low.index() + 1 => {
                    reject!("the arguments v{} and v{} are not a pair", low.0, high.0)
                }
                ("J" | "D", [low, _, others @ ..]) => (low, others),
                ("J" | "D", _) | (_, []) => {
                    reject!("the call has too few arguments for {signature}")
                }
                (_, [reg, others @ ..]) => (reg, others),
            };
            self.assignable(reg, parameter)?;
            rest = others;
        }
        if !rest.is_empty() {
            reject!("the call has too many arguments for {signature}");
        }
        let next = &self.code.insns[self.pc.next().index()];
        if matches!(next, Insn::MoveResult { .. }) {
            let returned = signature.get(consumed..).unwrap_or("V");
            self.result = self.references.of(returned);
        }
        Ok(())
    }
}
