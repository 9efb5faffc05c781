//! The natives of `Slot` and `Members`: listing, checking and using fields and methods.

use dex_format::descriptor::return_type;
use dex_format::unit::{Origin, flags};
use smallvec::SmallVec;

use super::{Args, Methods, NativeTable, field};
use crate::class::{init, load, mirror};
use crate::execution::call;
use crate::generated::IS_DATA;
use crate::generated::accessor::Link;
use crate::generated::bodies::letter_of;
use crate::heap::allocate;
use crate::natives::caller::calling_class;
use crate::natives::results::{mirror, string};
use crate::object::{arrays, strings};
use crate::{Basic, ClassRef, FieldRef, JResult, MethodRef, Ref, Thread, Value};

/// The kinds of slot.
pub(super) const FIELD: i32 = 0;
const CONSTRUCTOR: i32 = 2;

pub(super) const NATIVES: NativeTable = &[
    ("jdk/internal/reflect/Members", MEMBERS),
    ("jdk/internal/reflect/Slot", SLOT),
];

const MEMBERS: Methods = &[
    ("knownTable", |t, args| {
        Ok(t.memory
            .get_field(args.object(0), t.vm.known().class_members))
    }),
    ("newTable", table),
    ("list", list),
];

const SLOT: Methods = &[
    ("of", |t, args| Ok(field(t, args.non_null(t, 0)?, "slot"))),
    ("describe", describe),
    ("caller", |t, _| mirror(t, calling_class(t)?)),
    ("isInternal", |t, args| {
        Ok(args.class(t, 0)?.is_internal().into())
    }),
    ("canName", |t, args| {
        Ok(args.class(t, 0)?.can_access(args.class(t, 1)?).into())
    }),
    ("canUse", |t, args| {
        let user = args.class(t, 1)?;
        let modifiers = field(t, args.object(0), "modifiers").int() as u32;
        Ok(user.can_access_member(owner(t, args), modifiers).into())
    }),
    ("allocate", |t, args| {
        let class = args.class(t, 0)?;
        init::ensure_initialised(t, class)?;
        allocate::instance(t, class).map(Value::from)
    }),
    ("callForObject|callForBits", call),
];

/// The class that declares the member whose slot is the first argument.
fn owner(t: &Thread, args: Args) -> ClassRef {
    mirror::class_of(t, field(t, args.object(0), "owner").object())
}

/// That member's position among its class's fields, or methods.
fn position(t: &Thread, args: Args) -> usize {
    field(t, args.object(0), "index").int() as usize
}

fn as_field(t: &Thread, args: Args) -> FieldRef {
    &owner(t, args).fields[position(t, args)]
}

fn as_method(t: &Thread, args: Args) -> MethodRef {
    &owner(t, args).methods[position(t, args)]
}

/// The member that a slot stands for.
pub(super) fn link_of(t: &Thread, slot: Ref) -> Link {
    let owner = mirror::class_of(t, field(t, slot, "owner").object());
    let position = field(t, slot, "index").int() as usize;
    match field(t, slot, "kind").int() {
        FIELD => Link::Field(&owner.fields[position]),
        _ => Link::Method(&owner.methods[position]),
    }
}

pub(super) fn unboxed(t: &Thread, object: Ref, ty: Basic) -> Value {
    if ty == Basic::Object {
        object.into()
    } else {
        field(t, object, "value")
    }
}

fn describe(t: &Thread, args: Args) -> JResult<Value> {
    let name = match field(t, args.object(0), "kind").int() {
        FIELD => as_field(t, args).pretty_name(),
        _ => as_method(t, args).pretty_name(),
    };
    string(t, &name)
}

/// The offset of an instance field, or the address of a static one.
fn location(t: &Thread, field: FieldRef) -> Value {
    let base = if field.is_static() {
        t.memory.base()
    } else {
        0
    };
    Value(base as u64 + u64::from(field.offset))
}

fn call(t: &Thread, args: Args) -> JResult<Value> {
    let method = as_method(t, args);
    let mut values = SmallVec::<[Value; 8]>::new();
    if !method.is_static() {
        values.push(args.value(1));
    }
    let types = &method.parameters()[values.len()..];
    let given = t.memory.elements::<Ref>(args.object(2));
    for (object, &ty) in given.iter().zip(types) {
        values.push(unboxed(t, object, ty));
    }
    let is_virtual = args.boolean(3) && !method.is_static();
    if is_virtual {
        call::virtual_method(t, method, &values)
    } else {
        call::method(t, method, &values)
    }
}

/// The array in which a `java.lang.Class` caches its members, made on first use.
fn table(t: &Thread, args: Args) -> JResult<Value> {
    let members = t.vm.known().class_members;
    let table = t.memory.get_field(args.non_null(t, 0)?, members);
    if table.object().is_null() {
        let class = load::class(t, t.vm.boot_loader(), members.descriptor)?;
        let table = allocate::array(t, class, 4)?;
        t.memory.set_field(args.object(0), members, table.into());
    }
    Ok(t.memory.get_field(args.object(0), members))
}

/// What a `Slot` is made from.
struct MemberFacts {
    position: i32,
    flags: u32,
    name: &'static str,
    /// A field's descriptor, or a method's signature.
    ty: &'static str,
}

impl MemberFacts {
    fn modifiers(&self) -> u32 {
        let locks = self.flags & flags::DECLARED_SYNCHRONIZED != 0;
        let synchronized = if locks { flags::SYNCHRONIZED } else { 0 };
        (self.flags & 0xFFFF) | synchronized
    }
}

fn fields(class: ClassRef) -> Vec<MemberFacts> {
    let mut members = Vec::new();
    for (position, field) in (0..).zip(&class.fields) {
        if field.flags & IS_DATA == 0 {
            members.push(MemberFacts {
                position,
                flags: field.flags,
                name: field.name,
                ty: field.descriptor,
            });
        }
    }
    // DEX has the static fields first, and ART lists them last.
    if let Some((pool, _)) = class.definition
        && pool.unit.origin() != Origin::ClassFile
    {
        members.sort_by_key(|member| member.flags & flags::STATIC);
    }
    members
}

fn methods(class: ClassRef, wants_constructors: bool) -> Vec<MemberFacts> {
    let mut members = Vec::new();
    for (position, method) in (0..).zip(&class.methods) {
        let is_listed = method.name != "<clinit>" && !method.is_patched_original();
        if is_listed && method.is_constructor() == wants_constructors {
            members.push(MemberFacts {
                position,
                flags: method.flags,
                name: method.name,
                ty: method.signature,
            });
        }
    }
    members
}

fn list(t: &Thread, args: Args) -> JResult<Value> {
    let signature = "(Ljava/lang/Class;IIILjava/lang/String;Ljava/lang/String;CJZ)V";
    let constructor = load::core_method(t, "Ljdk/internal/reflect/Slot;", "<init>", signature)?;
    let class = args.class(t, 0)?;
    let kind = args.int(1);
    let members = match kind {
        FIELD => fields(class),
        _ => methods(class, kind == CONSTRUCTOR),
    };
    let is_open_class = class.flags & flags::PUBLIC != 0 && !class.is_internal();
    let make = |member: MemberFacts| {
        let (letter, location) = match kind {
            FIELD => (
                letter_of(member.ty),
                location(t, &class.fields[member.position as usize]),
            ),
            _ => (letter_of(return_type(member.ty)), Value(0)),
        };
        let is_public_to_all = is_open_class && member.flags & flags::PUBLIC != 0;
        let name = t.root(strings::intern(t, strings::new(t, member.name)?));
        let ty = strings::new(t, member.ty)?;
        let values = [
            args.value(0),
            kind.into(),
            member.position.into(),
            Value(member.modifiers().into()),
            name.value(),
            ty.into(),
            Value(letter.into()),
            location,
            is_public_to_all.into(),
        ];
        call::construct(t, constructor, &values)
    };
    let slots = arrays::of_objects(t, constructor.class(), members, make)?;
    Ok(slots.into())
}
