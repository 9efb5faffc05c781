//! The natives that define the code of reflected members, method handles and lambdas.

use std::sync::atomic::{Ordering, fence};

use super::{Args, NativeTable, members};
use crate::class::mirror;
use crate::dynamic::{Lambda, invoker};
use crate::generated::accessor::{Description, Link};
use crate::heap::allocate;
use crate::natives::results::{mirror, mirror_or_null};
use crate::object::strings;
use crate::{JResult, Ref, Thread, Value};

pub(super) const NATIVES: NativeTable = &[
    (
        "jdk/internal/reflect/Generated",
        &[("define", define_accessor), ("instantiate", instantiate)],
    ),
    (
        "java/lang/invoke/Invoker",
        &[("classFor", |t, args| {
            mirror(t, invoker::class_for(t, &args.text(t, 0)?)?)
        })],
    ),
    (
        "java/lang/invoke/LambdaMetafactory",
        &[("define", define_lambda)],
    ),
];

fn define_accessor(t: &Thread, args: Args) -> JResult<Value> {
    let link = |object: Ref| {
        if t.memory.class_of(object) == t.vm.known().class {
            Link::Class(mirror::class_of(t, object))
        } else {
            members::link_of(t, object)
        }
    };
    let links = t.memory.elements::<Ref>(args.object(4));
    let description = Description {
        parent: args.class(t, 0)?,
        variables: args.text(t, 1)?,
        fields: args.text(t, 2)?,
        steps: t.memory.elements::<i32>(args.object(3)).to_vec(),
        links: links.iter().map(link).collect(),
    };
    mirror_or_null(t, description.define(t)?)
}

fn instantiate(t: &Thread, args: Args) -> JResult<Value> {
    let class = args.class(t, 0)?;
    let instance = allocate::instance(t, class)?;
    let fields = class.fields.iter().filter(|field| !field.is_static());
    for (field, given) in fields.zip(t.memory.elements::<Ref>(args.object(1)).iter()) {
        let value = members::unboxed(t, given, field.ty);
        t.memory.set_field(instance, field, value);
    }
    // The fields are final, and the instance is shared with no lock.
    fence(Ordering::Release);
    Ok(instance.into())
}

fn define_lambda(t: &Thread, args: Args) -> JResult<Value> {
    let objects = |index| t.memory.elements::<Ref>(args.object(index)).iter();
    let descriptor = |interface| mirror::class_of(t, interface).descriptor;
    let lambda = Lambda {
        host: args.class(t, 0)?,
        interfaces: objects(1).map(descriptor).collect(),
        name: args.text(t, 2)?,
        signatures: objects(3).map(|text| strings::text(t, text)).collect(),
        constructor: args.text(t, 4)?,
    };
    mirror(t, lambda.define(t, &t.root(args.object(5)))?)
}
