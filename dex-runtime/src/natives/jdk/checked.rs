//! `sun.misc.Unsafe`, which applications use, and which checks every access.
//!
//! An access must be to allocated memory, to elements of an array, or to exactly one field of its
//! own size and kind. A reference that is stored must fit the field or array. The class library's
//! own fields may not be written, and its references may not be read.

use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::fence;

use dex_format::unit::Origin;

use super::{Args, Table, bad_address, raw};
use crate::host::Owner;
use crate::{Basic, ClassRef, FieldRef, JResult, Ref, Thread, Thrown, Value, layout};

/// Marks the offset of a static field, whose base is its class.
const STATIC: i64 = 1 << 32;

pub(super) const NATIVES: Table = &[(
    "sun/misc/Unsafe",
    &[
        ("load", |t, args| load(t, args, kind(args, 3))),
        ("getObjectVolatile", |t, args| load(t, args, Basic::Object)),
        ("store", |t, args| store(t, args, kind(args, 4))),
        ("putObjectVolatile", |t, args| store(t, args, Basic::Object)),
        ("compareAndSwapInt", |t, args| swap(t, args, Basic::Int)),
        ("compareAndSwapLong", |t, args| swap(t, args, Basic::Long)),
        ("compareAndSwapObject", |t, args| {
            swap(t, args, Basic::Object)
        }),
        ("fullFence", raw::full_fence),
        ("objectFieldOffset", |t, args| {
            Ok(Value(
                raw::reflected_field(t, args, 1, false)?.offset.into(),
            ))
        }),
        ("staticFieldOffset", |t, args| {
            Ok((STATIC | i64::from(raw::reflected_field(t, args, 1, true)?.offset)).into())
        }),
        ("arrayBaseOffset", |t, args| {
            raw::array_class(t, args).map(|_| Value(layout::ARRAY_DATA.into()))
        }),
        ("arrayIndexScale", |t, args| {
            raw::array_class(t, args).map(|class| Value(1 << class.element_shift()))
        }),
        ("allocateInstance", allocate_instance),
        ("ensureClassInitialized", |t, args| {
            t.ensure_initialised(raw::class(t, args)?).map(Value::from)
        }),
        ("shouldBeInitialized", |t, args| {
            Ok((!raw::class(t, args)?.is_initialised()).into())
        }),
        ("throwException", |t, args| {
            Err(t.throw_object(args.non_null(t, 1)?))
        }),
        ("allocate", |t, args| {
            Ok(raw::allocate(t, args.long(1), Owner::Application))
        }),
        ("reallocate", |t, args| {
            t.vm.host
                .memory
                .length(args.long(1) as usize, Owner::Application)
                .ok_or_else(|| not_own(t, args))?;
            Ok(raw::reallocate(
                t,
                args.long(1),
                args.long(2),
                Owner::Application,
            ))
        }),
        ("free", |t, args| {
            t.vm.host
                .memory
                .free(args.long(1) as usize, Owner::Application)
                .then_some(Value::VOID)
                .ok_or_else(|| not_own(t, args))
        }),
        ("setMemory", set_memory),
        ("copyMemory", copy_memory),
        ("park", raw::park),
        ("unpark", raw::unpark),
    ],
)];

/// The primitive type whose descriptor is the argument at `index`.
fn kind(args: Args, index: usize) -> Basic {
    Basic::of(char::from(args.int(index) as u8).encode_utf8(&mut [0; 2]))
}

fn refuse(t: &Thread, message: String) -> Thrown {
    t.throw("java/lang/IllegalArgumentException", message)
}

fn not_own(t: &Thread, args: Args) -> Thrown {
    refuse(
        t,
        format!(
            "{:#x} is not the address of a block from allocateMemory",
            args.long(1)
        ),
    )
}

/// Runs `access` on `length` bytes of a primitive array, or of allocated memory. It must not
/// allocate.
fn with_bytes<T>(
    t: &Thread,
    object: Ref,
    offset: i64,
    length: i64,
    is_write: bool,
    access: impl FnOnce(*mut u8) -> T,
) -> JResult<T> {
    if object.is_null() {
        let done =
            t.vm.host
                .memory
                .with_range(offset as usize, length as usize, is_write, access);
        return done.ok_or_else(|| bad_address(t, offset));
    }
    let class = t.memory.class_of(object);
    if !class.is_array() || class.holds_references() {
        return Err(refuse(
            t,
            format!(
                "{} is not an array of a primitive type",
                class.pretty_name()
            ),
        ));
    }
    let (start, size) = (
        offset.wrapping_sub(layout::ARRAY_DATA.into()),
        i64::from(t.memory.length(object)) << class.element_shift(),
    );
    if start < 0 || length < 0 || length > size - start {
        return Err(refuse(
            t,
            format!("{length} bytes at offset {offset} are outside the array"),
        ));
    }
    Ok(access(t.memory.address(object, offset as u32)))
}

fn field_at(t: &Thread, object: Ref, offset: i64) -> Option<FieldRef> {
    let class = t.memory.class_of(object);
    if class == t.vm.known().class && offset & STATIC != 0 {
        let mut fields = t.class_of_mirror(object).fields.iter();
        return fields
            .find(|field| field.is_static() && STATIC | i64::from(field.offset) == offset);
    }
    class
        .ancestry()
        .flat_map(|class| &class.fields)
        .find(|field| !field.is_static() && i64::from(field.offset) == offset)
}

/// Checks the location in arguments 1 and 2, and runs `access` on it. `stored` is the index of the
/// value to be written.
fn with_location<T>(
    t: &Thread,
    args: Args,
    ty: Basic,
    stored: Option<usize>,
    access: impl FnOnce(*mut u8) -> T,
) -> JResult<T> {
    let (object, offset, size) = (args.object(1), args.long(2), 1 << ty.shift());
    let is_reference = ty == Basic::Object;
    if !is_reference && (object.is_null() || t.memory.class_of(object).is_array()) {
        return with_bytes(t, object, offset, size, stored.is_some(), access);
    }
    let class = t.memory.class_of(args.non_null(t, 1)?);
    let mismatch = || {
        refuse(
            t,
            format!(
                "{} has no {ty:?} field or element at offset {offset}",
                class.pretty_name()
            ),
        )
    };
    let reference = || {
        stored
            .filter(|_| is_reference)
            .map(|index| args.object(index))
            .filter(|value| !value.is_null())
    };
    let (base, offset) = if class.is_array() {
        let start = i64::from(layout::ARRAY_DATA);
        let elements = start..start + 4 * i64::from(t.memory.length(object));
        if !class.holds_references() || offset % 4 != 0 || !elements.contains(&offset) {
            return Err(mismatch());
        }
        if let Some(value) = reference().filter(|&value| !t.memory.can_store(object, value)) {
            return Err(t.bad_store(object, value));
        }
        (object, offset as u32)
    } else {
        let fits = |field: &FieldRef| {
            field.ty.shift() == ty.shift() && (field.ty == Basic::Object) == is_reference
        };
        let field = field_at(t, object, offset)
            .filter(fits)
            .ok_or_else(mismatch)?;
        let is_constant = field.is_static() && field.is_final();
        if (field.class().is_library() && (is_reference || stored.is_some()))
            || (is_constant && stored.is_some())
        {
            let message = format!(
                "Unsafe may not {} {}",
                if stored.is_some() { "write" } else { "read" },
                field.pretty_name()
            );
            return Err(t.throw("java/lang/SecurityException", message));
        }
        if reference().is_some() {
            let wanted = t.load_class(field.class().loader, field.descriptor)?;
            if let Some(value) =
                reference().filter(|&value| !t.memory.class_of(value).is_subtype_of(wanted))
            {
                return Err(t.bad_cast(value, wanted));
            }
        }
        (
            if field.is_static() {
                Ref::NULL
            } else {
                args.object(1)
            },
            field.offset,
        )
    };
    let result = access(t.memory.address(base, offset));
    if is_reference && stored.is_some() {
        t.memory.mark_card(base, offset);
    }
    Ok(result)
}

fn load(t: &Thread, args: Args, ty: Basic) -> JResult<Value> {
    // SAFETY: the location has been checked to hold this many bytes.
    let value = with_location(t, args, ty, None, |address| unsafe {
        match ty.shift() {
            0 => address.read().into(),
            1 => address.cast::<u16>().read_unaligned().into(),
            2 => address.cast::<u32>().read_unaligned().into(),
            _ => address.cast::<u64>().read_unaligned(),
        }
    })?;
    fence(std::sync::atomic::Ordering::Acquire);
    Ok(Value(value))
}

fn store(t: &Thread, args: Args, ty: Basic) -> JResult<Value> {
    fence(std::sync::atomic::Ordering::Release);
    // SAFETY: the location has been checked to hold this many bytes.
    with_location(t, args, ty, Some(3), |address| unsafe {
        let bits = args.value(3).0;
        match ty.shift() {
            0 => address.write(bits as u8),
            1 => address.cast::<u16>().write_unaligned(bits as u16),
            2 => address.cast::<u32>().write_unaligned(bits as u32),
            _ => address.cast::<u64>().write_unaligned(bits),
        }
    })?;
    fence(SeqCst);
    Ok(Value::VOID)
}

fn swap(t: &Thread, args: Args, ty: Basic) -> JResult<Value> {
    let size = 1 << ty.shift();
    if !(args.long(2) as usize).is_multiple_of(size) {
        return Err(refuse(
            t,
            format!(
                "offset {} is not aligned for an atomic access",
                args.long(2)
            ),
        ));
    }
    with_location(t, args, ty, Some(4), |address| {
        // SAFETY: the location has been checked, and objects are aligned to 8 bytes.
        let old = unsafe { raw::compare_exchange(address, size, args.value(3), args.value(4)) };
        if size == 4 {
            old.int() == args.int(3)
        } else {
            old == args.value(3)
        }
        .into()
    })
}

fn set_memory(t: &Thread, args: Args) -> JResult<Value> {
    let length = args.long(3);
    if length != 0 {
        // SAFETY: the range has been checked.
        with_bytes(
            t,
            args.object(1),
            args.long(2),
            length,
            true,
            |start| unsafe { start.write_bytes(args.int(4) as u8, length as usize) },
        )?;
    }
    Ok(Value::VOID)
}

fn copy_memory(t: &Thread, args: Args) -> JResult<Value> {
    let length = args.long(5);
    if length != 0 {
        // SAFETY: the range has been checked.
        let read =
            |start: *mut u8| unsafe { std::slice::from_raw_parts(start, length as usize) }.to_vec();
        let bytes = with_bytes(t, args.object(1), args.long(2), length, false, read)?;
        // SAFETY: the range has been checked.
        with_bytes(
            t,
            args.object(3),
            args.long(4),
            length,
            true,
            |start| unsafe { start.copy_from(bytes.as_ptr(), bytes.len()) },
        )?;
    }
    Ok(Value::VOID)
}

/// Whether natives, or the VM, count on an instance having been constructed.
fn needs_construction(t: &Thread, class: ClassRef) -> bool {
    let known = t.vm.known();
    let is_core = class
        .definition
        .is_some_and(|(pool, _)| pool.unit.origin() != Origin::ClassFile);
    let is_sensitive = ["java/nio", "java/util/concurrent", "jdk/", "sun/"]
        .iter()
        .any(|prefix| class.descriptor[1..].starts_with(prefix));
    class.is_library()
        && (is_core || is_sensitive)
        && class != known.object
        && !class.is_subtype_of(known.throwable)
}

fn allocate_instance(t: &Thread, args: Args) -> JResult<Value> {
    let class = raw::class(t, args)?;
    if class.is_instantiable() && needs_construction(t, class) {
        return Err(t.throw(
            "java/lang/InstantiationException",
            format!("{} must be constructed", class.pretty_name()),
        ));
    }
    raw::allocate_instance(t, class)
}
