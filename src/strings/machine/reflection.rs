//! Reflective calls and field accesses, which the machine makes itself so that its rules apply.

use dex_format::Primitive;
use dex_format::descriptor::{parameters, return_type};
use dex_format::unit::flags;
use dex_runtime::class::{load, mirror};
use dex_runtime::{Basic, ClassRef, FieldRef, MethodRef, Ref};

use super::calls::Call;
use super::datum::{Cause, Datum, Why};
use super::heap::Place;
use super::paths::Frame;
use super::{Machine, Outcome, Step, Stop};
use crate::{lookup, marshal};

fn misuse() -> Why {
    Cause::Threw("java.lang.IllegalArgumentException".into(), None).into()
}

impl Machine<'_> {
    /// Turns a reflective call into the call that it makes. If that settles it, gives its outcome.
    pub(super) fn see_through_reflection(
        self,
        frame: &Frame,
        call: &mut Call,
    ) -> Step<Option<Outcome>> {
        let reflective = call.callee;
        let class = reflective.class();
        let is_reflective = class.is_library() && class.descriptor.starts_with("Ljava/lang/");
        let Some(member) = call
            .args
            .first()
            .filter(|_| is_reflective)
            .and_then(Datum::id)
        else {
            return Ok(None);
        };
        let member = || self.heap()[member].address;
        let (callee, receiver, list) = match (class.descriptor, reflective.name) {
            ("Ljava/lang/reflect/Method;", "invoke") => {
                let (owner, position) = self.slot_of(member());
                (&owner.methods[position], Some(&call.args[1]), &call.args[2])
            }
            ("Ljava/lang/reflect/Constructor;", "newInstance") => {
                let (owner, position) = self.slot_of(member());
                (&owner.methods[position], None, &call.args[1])
            }
            ("Ljava/lang/Class;", "newInstance") => {
                let owner = mirror::class_of(self.thread, member());
                let Some(constructor) = owner.declared_method("<init>", "()V") else {
                    return Ok(None);
                };
                (constructor, None, &Datum::ZERO)
            }
            ("Ljava/lang/reflect/Field;", name)
                if reflective.signature.starts_with("(Ljava/lang/Object;") && name != "equals" =>
            {
                let (owner, position) = self.slot_of(member());
                return self
                    .access_field(frame, call, &owner.fields[position])
                    .map(Some);
            }
            _ => return Ok(None),
        };
        match self.reflective_arguments(call, callee, receiver, list) {
            Ok(args) => {
                call.is_virtual = callee.is_virtual();
                call.callee = callee;
                call.args = args;
                call.through = Some(reflective);
                Ok(None)
            }
            Err(why) => {
                let skipped = if callee.class().is_library() {
                    reflective
                } else {
                    callee
                };
                Ok(Some(self.skip(Some(skipped), &call.args, why)))
            }
        }
    }

    /// The class that declares the member which a reflective object stands for, and its position.
    fn slot_of(self, member: Ref) -> (ClassRef, usize) {
        let memory = self.thread.memory;
        let get = |object: Ref, name| {
            let field = memory.class_of(object).field_named(name);
            memory.get_field(object, field.expect("the core declares it"))
        };
        let slot = get(member, "slot").object();
        let owner = mirror::class_of(self.thread, get(slot, "owner").object());
        (owner, get(slot, "index").int() as usize)
    }

    fn reflective_arguments(
        self,
        call: &Call,
        callee: MethodRef,
        receiver: Option<&Datum>,
        list: &Datum,
    ) -> Result<Vec<Datum>, Why> {
        let class = callee.class();
        if !lookup::may_call(callee) {
            return Err(Cause::Outside(callee.pretty_name()).into());
        }
        let mut args = Vec::new();
        match receiver {
            _ if callee.is_static() => {}
            Some(receiver) if receiver.is_zero() => return Err(misuse()),
            Some(receiver) => args.push(self.fitted(class, class.descriptor, receiver)?),
            None if class.is_instantiable() => args.push(Datum::Blank(call.pc, class)),
            None => return Err(misuse()),
        }
        if let Some(why) = list.why() {
            return Err(why.clone());
        }
        let length = list.id().map_or(0, |list| self.heap().length(list));
        if length as usize != parameters(callee.signature).count() {
            return Err(misuse());
        }
        for (index, ty) in (0..).zip(parameters(callee.signature)) {
            let Some(id) = list.id() else { break };
            let given = self.heap().read(id, Place::Element(index));
            let tag = given.tag().with(list.tag());
            args.push(self.fitted(class, ty, &given)?.tagged(tag));
        }
        Ok(args)
    }

    /// An object as a value of a type that `user` names, unboxed if need be.
    fn fitted(self, user: ClassRef, ty: &str, given: &Datum) -> Result<Datum, Why> {
        let wanted = Basic::of(ty);
        let id = match given {
            Datum::Unknown(unknown) => return Ok(Datum::unknown(unknown.why.clone())),
            Datum::Object(id, _) => *id,
            _ if wanted == Basic::Object => return Ok(Datum::ZERO),
            _ => return Err(misuse()),
        };
        let class = self.heap()[id].class;
        if wanted == Basic::Object {
            let expected = load::class(self.thread, user.loader, ty);
            self.thread.take_exception();
            let fits = expected.is_ok_and(|expected| class.is_subtype_of(expected));
            return if fits {
                Ok(given.clone())
            } else {
                Err(misuse())
            };
        }
        let field = marshal::box_field(class).ok_or_else(misuse)?;
        let bits = self.heap().bits_at(id, Place::Field(field));
        let is_narrow = matches!(
            field.ty,
            Basic::Byte | Basic::Char | Basic::Short | Basic::Int
        );
        match wanted {
            _ if wanted == field.ty => Ok(Datum::Bits(bits, given.tag())),
            Basic::Int if is_narrow => Ok(Datum::Bits(bits, given.tag())),
            Basic::Long if is_narrow => Ok(Datum::Bits(i64::from(bits.int()).into(), given.tag())),
            _ => Err(Cause::Outside("a conversion by reflection".into()).into()),
        }
    }

    fn boxed(self, ty: &str, datum: Datum) -> Step<Datum> {
        let Some(primitive) = Primitive::of(ty) else {
            return Ok(datum);
        };
        let signature = primitive.value_of_signature();
        let Ok(value_of) =
            load::core_method(self.thread, primitive.box_class, "valueOf", &signature)
        else {
            return Err(Stop::Failed(self.take_fault(None)?));
        };
        let outcome = self.call_library(value_of, &[datum])?;
        outcome
            .result()
            .cloned()
            .ok_or_else(|| Stop::Failed(misuse()))
    }

    /// The outcome of a call, as a reflective caller sees it.
    pub(super) fn reflected(self, callee: MethodRef, outcome: Outcome) -> Step<Outcome> {
        let ty = return_type(callee.signature);
        Ok(match outcome {
            Outcome::Returned(result) => Outcome::Returned(self.boxed(ty, result)?),
            Outcome::Uncertain(result, why) => Outcome::Uncertain(self.boxed(ty, result)?, why),
            Outcome::Threw(exception) => Outcome::skipped(self.describe(&exception)),
            ended @ Outcome::Ended(_) => ended,
        })
    }

    /// One of `Field`'s getters or setters.
    fn access_field(self, frame: &Frame, call: &Call, field: FieldRef) -> Step<Outcome> {
        let class = field.class();
        let is_setter = call.args.len() == 3;
        let passed = match is_setter {
            true => call.callee.parameters()[2],
            false => call.callee.result,
        };
        let is_open = !class.is_library() || (field.flags & flags::PUBLIC != 0 && !is_setter);
        let refuse = |why| Ok(self.skip(Some(call.callee), &call.args, why));
        if !is_open || class.is_internal() || (passed != field.ty && passed != Basic::Object) {
            return refuse(Cause::Outside(format!("reflection on {}", field.pretty_name())).into());
        }
        let owner = match self.fitted(class, class.descriptor, &call.args[1]) {
            _ if field.is_static() => None,
            Ok(Datum::Object(id, _)) => Some(id),
            Ok(other) => return refuse(other.why().cloned().unwrap_or_else(misuse)),
            Err(why) => return refuse(why),
        };
        if !is_setter {
            let value = match owner {
                Some(owner) => self.read_field(frame, owner, field)?,
                None => self.read_static(frame, field)?,
            };
            let ty = if passed == Basic::Object {
                field.descriptor
            } else {
                ""
            };
            return Ok(Outcome::Returned(self.boxed(ty, value)?));
        }
        let value = match passed {
            Basic::Object => self.fitted(class, field.descriptor, &call.args[2]),
            _ => Ok(call.args[2].clone()),
        };
        match (value, owner) {
            (Err(why), _) => return refuse(why),
            (Ok(value), Some(owner)) => self.write_field(frame, owner, field, &value)?,
            (Ok(value), None) => self.write_static(frame, field, &value)?,
        }
        Ok(Outcome::Returned(Datum::ZERO))
    }
}
