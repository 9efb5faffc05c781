//! Where a class's fields lie, and which of them the collector follows.

use std::cmp::Reverse;

use dex_format::unit::ClassDef;

use crate::class::{Class, Field};
use crate::execution::throw;
use crate::heap::{ReferenceLayout, RootCell, Strength, allocate, layout};
use crate::{Basic, JResult, Thread};

const REFERENCE: &str = "Ljava/lang/ref/Reference;";

pub(super) fn lay_out(
    thread: &Thread,
    class: &mut Class,
    definition: &ClassDef<'static>,
) -> JResult<()> {
    class.fields = definition.fields.iter().map(Field::new).collect();
    lay_out_statics(thread, class)?;
    lay_out_instance(class);
    // Compiled code may read any field of null, which must then lie in the zero page.
    if class.fields_end > layout::ZERO_PAGE {
        let message = format!(
            "{} has more than {} bytes of fields",
            class.pretty_name(),
            layout::ZERO_PAGE
        );
        return Err(throw::new(thread, "java/lang/LinkageError", message));
    }
    class.instance_size = class.fields_end.next_multiple_of(layout::ALIGN);
    Ok(())
}

/// Static fields lie in room that never moves, and each that holds a reference is a root.
fn lay_out_statics(thread: &Thread, class: &mut Class) -> JResult<()> {
    let fields = class.fields.iter_mut();
    let mut statics: Vec<_> = fields.filter(|field| field.is_static()).collect();
    let size = place(&mut statics, 0);
    let start = allocate::fixed(thread, size)?;
    for field in &mut statics {
        field.offset += start;
    }
    let roots = reference_offsets(&statics).map(RootCell);
    thread.vm.heap.add_roots(roots);
    Ok(())
}

/// An instance starts with its superclass's fields, at the same offsets, so code for the superclass
/// works on it.
fn lay_out_instance(class: &mut Class) {
    let mut slots = Vec::new();
    if let Some(parent) = class.superclass {
        class.fields_end = parent.fields_end;
        class.reference = parent.reference;
        slots.extend_from_slice(&parent.slots);
    }
    let fields = class.fields.iter_mut();
    let mut own: Vec<_> = fields.filter(|field| !field.is_static()).collect();
    class.fields_end = place(&mut own, class.fields_end);
    slots.extend(reference_offsets(&own));

    if class.is_library() && class.descriptor == REFERENCE {
        let reference = lay_out_reference(class);
        slots.retain(|&slot| slot != reference.referent);
        class.reference = Some(reference);
    }
    if class.is_library()
        && let Some(reference) = &mut class.reference
    {
        reference.strength = match class.descriptor {
            "Ljava/lang/ref/SoftReference;" => Strength::Soft,
            "Ljava/lang/ref/FinalizerReference;" => Strength::Finalizer,
            "Ljava/lang/ref/PhantomReference;" => Strength::Phantom,
            _ => reference.strength,
        };
    }
    slots.sort_unstable();
    class.holds_references = !slots.is_empty() || class.reference.is_some();
    class.slots = slots.into();
}

/// Finds the collector's fields in `java.lang.ref.Reference`, and adds its hidden word.
fn lay_out_reference(class: &mut Class) -> ReferenceLayout {
    let reported = class.fields_end.next_multiple_of(4);
    class.fields_end = reported + 4;
    let offset_of = |name| {
        let is_wanted = |field: &&Field| !field.is_static() && field.name == name;
        class
            .fields
            .iter()
            .find(is_wanted)
            .map(|field| field.offset)
    };
    ReferenceLayout {
        strength: Strength::Weak,
        referent: offset_of("referent").expect("the core declares it"),
        queue: offset_of("queue"),
        reported,
    }
}

fn reference_offsets(fields: &[&mut Field]) -> impl Iterator<Item = u32> {
    let references = fields.iter().filter(|field| field.ty == Basic::Object);
    references.map(|field| field.offset)
}

/// Gives the fields offsets from `end` on, and returns where they end.
///
/// The largest go first, so that none needs padding, but small ones fill any gap before them.
fn place(fields: &mut [&mut Field], mut end: u32) -> u32 {
    fields.sort_by_key(|field| (Reverse(field.ty.shift()), field.ty != Basic::Object));
    let size = |field: &Field| 1 << field.ty.shift();
    for placed in 0..fields.len() {
        let rest = &mut fields[placed..];
        let aligned = rest
            .iter()
            .position(|field| end.is_multiple_of(size(field)));
        rest[..=aligned.unwrap_or(0)].rotate_right(1);
        let field = &mut *rest[0];
        field.offset = end.next_multiple_of(size(field));
        end = field.offset + size(field);
    }
    end
}
