//! `jdk.internal.misc.Unsafe`, which only the class library can reach, and which trusts it.
//!
//! A location is an object and an offset into it, or null and an address. Static fields are of the
//! second kind.

use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicU32, AtomicU64, Ordering, fence};
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use super::{Args, Table, ask, zero};
use crate::heap::Plain;
use crate::host::{Owner, sys};
use crate::{ClassRef, FieldRef, JResult, Ref, Thread, Value, layout};

/// Memory outside the heap is limited to the heap's size, or to this if that is more.
const MIN_NATIVE_LIMIT: usize = 64 << 20;

pub(super) const NATIVES: Table = &[
    (
        "jdk/internal/misc/Unsafe|java/lang/invoke/Raw",
        &[
            ("getReference|getInt|getFloat", load::<i32, false>),
            ("getLong|getDouble", load::<i64, false>),
            ("getByte", load::<i8, false>),
            ("getShort", load::<i16, false>),
            ("getChar", load::<u16, false>),
            ("getBoolean|getBooleanVolatile", |t, args| {
                Ok(load::<i8, true>(t, args)?.boolean().into())
            }),
            (
                "getReferenceVolatile|getIntVolatile|getFloatVolatile",
                load::<i32, true>,
            ),
            ("getLongVolatile|getDoubleVolatile", load::<i64, true>),
            ("getByteVolatile", load::<i8, true>),
            ("getShortVolatile", load::<i16, true>),
            ("getCharVolatile", load::<u16, true>),
            ("putReference", |t, args| {
                with_barrier(t, args, store::<4, false>)
            }),
            ("putInt|putFloat", store::<4, false>),
            ("putLong|putDouble", store::<8, false>),
            ("putByte|putBoolean", store::<1, false>),
            ("putShort|putChar", store::<2, false>),
            ("putReferenceVolatile", |t, args| {
                with_barrier(t, args, store::<4, true>)
            }),
            ("putIntVolatile|putFloatVolatile", store::<4, true>),
            ("putLongVolatile|putDoubleVolatile", store::<8, true>),
            ("putByteVolatile|putBooleanVolatile", store::<1, true>),
            ("putShortVolatile|putCharVolatile", store::<2, true>),
            ("compareAndExchangeInt", exchange::<4>),
            ("compareAndExchangeLong", exchange::<8>),
            ("compareAndExchangeReference", |t, args| {
                with_barrier(t, args, exchange::<4>)
            }),
            ("compareAndSetInt", compare_and_set::<4>),
            ("compareAndSetLong", compare_and_set::<8>),
            ("compareAndSetReference", |t, args| {
                with_barrier(t, args, compare_and_set::<4>)
            }),
            ("fullFence|loadFence|storeFence", full_fence),
            ("registerNatives|staticFieldBase0", zero),
            ("arrayBaseOffset0", |t, args| {
                array_class(t, args).map(|_| Value(layout::ARRAY_DATA.into()))
            }),
            ("arrayIndexScale0", |t, args| {
                array_class(t, args).map(|class| Value(1 << class.element_shift()))
            }),
            ("objectFieldOffset0", |t, args| {
                Ok(Value(reflected_field(t, args, 1, false)?.offset.into()))
            }),
            ("objectFieldOffset1|knownObjectFieldOffset0", offset_by_name),
            ("staticFieldOffset0", |t, args| {
                Ok(Value(
                    t.memory
                        .address::<u8>(Ref::NULL, reflected_field(t, args, 1, true)?.offset)
                        as u64,
                ))
            }),
            ("allocateInstance", |t, args| {
                allocate_instance(t, class(t, args)?)
            }),
            ("ensureClassInitialized0", |t, args| {
                t.ensure_initialised(class(t, args)?).map(Value::from)
            }),
            ("shouldBeInitialized0", |t, args| {
                Ok((!class(t, args)?.is_initialised()).into())
            }),
            ("throwException", |t, args| {
                Err(t.throw_object(args.non_null(t, 1)?))
            }),
            ("allocateMemory0", |t, args| {
                Ok(allocate(t, args.long(1), Owner::Library))
            }),
            ("reallocateMemory0", |t, args| {
                Ok(reallocate(t, args.long(1), args.long(2), Owner::Library))
            }),
            ("freeMemory0", |t, args| {
                t.vm.host.memory.free(args.long(1) as usize, Owner::Library);
                Ok(Value::VOID)
            }),
            ("setMemory0", set_memory),
            ("copyMemory0", |t, args| copy_memory(t, args, 1)),
            ("copySwapMemory0", |t, args| {
                copy_memory(t, args, args.long(6) as usize)
            }),
            ("park", park),
            ("unpark", unpark),
            ("getLoadAverage0", |_, _| Ok((-1).into())),
        ],
    ),
    (
        "jdk/internal/misc/UnsafeConstants",
        &[("pageSize", |_, _| Ok((sys::page_size() as i32).into()))],
    ),
];

/// The address that the object at `index` and the offset after it name.
#[inline]
fn location(t: &Thread, args: Args, index: usize) -> *mut u8 {
    let (object, offset) = (args.object(index), args.long(index + 1) as usize);
    if object.is_null() {
        offset as *mut u8
    } else {
        t.memory.address::<u8>(object, 0).wrapping_add(offset)
    }
}

fn load<T: Plain + Into<Value>, const VOLATILE: bool>(t: &Thread, args: Args) -> JResult<Value> {
    // SAFETY: the class library vouches for the location.
    let value = unsafe { location(t, args, 1).cast::<T>().read_unaligned() };
    if VOLATILE {
        fence(Ordering::Acquire);
    }
    Ok(value.into())
}

fn store<const SIZE: usize, const VOLATILE: bool>(t: &Thread, args: Args) -> JResult<Value> {
    if VOLATILE {
        fence(Ordering::Release);
    }
    // SAFETY: the class library vouches for the location. A value's low bytes come first.
    unsafe {
        location(t, args, 1).copy_from_nonoverlapping(args.value(3).0.to_le_bytes().as_ptr(), SIZE)
    };
    if VOLATILE {
        fence(SeqCst);
    }
    Ok(Value::VOID)
}

/// Replaces the `size` bytes at `address` if they are `expected`, and returns what they were.
///
/// # Safety
///
/// The address must be writable and aligned, and `size` 4 or 8.
#[inline]
pub(super) unsafe fn compare_exchange(
    address: *mut u8,
    size: usize,
    expected: Value,
    new: Value,
) -> Value {
    if size == 4 {
        // SAFETY: the caller's promise.
        let cell = unsafe { AtomicU32::from_ptr(address.cast()) };
        Value(
            cell.compare_exchange(expected.0 as u32, new.0 as u32, SeqCst, SeqCst)
                .unwrap_or_else(|old| old)
                .into(),
        )
    } else {
        // SAFETY: the caller's promise.
        let cell = unsafe { AtomicU64::from_ptr(address.cast()) };
        Value(
            cell.compare_exchange(expected.0, new.0, SeqCst, SeqCst)
                .unwrap_or_else(|old| old),
        )
    }
}

fn exchange<const SIZE: usize>(t: &Thread, args: Args) -> JResult<Value> {
    // SAFETY: the class library vouches for the location.
    Ok(unsafe { compare_exchange(location(t, args, 1), SIZE, args.value(3), args.value(4)) })
}

fn compare_and_set<const SIZE: usize>(t: &Thread, args: Args) -> JResult<Value> {
    let old = exchange::<SIZE>(t, args)?;
    Ok(if SIZE == 4 {
        old.int() == args.int(3)
    } else {
        old == args.value(3)
    }
    .into())
}

#[inline]
fn with_barrier(
    t: &Thread,
    args: Args,
    write: impl Fn(&Thread, Args) -> JResult<Value>,
) -> JResult<Value> {
    let result = write(t, args);
    t.memory.mark_card(
        Ref::NULL,
        (location(t, args, 1) as usize - t.memory.base()) as u32,
    );
    result
}

pub(super) fn full_fence(_: &Thread, _: Args) -> JResult<Value> {
    fence(SeqCst);
    Ok(Value::VOID)
}

fn set_memory(t: &Thread, args: Args) -> JResult<Value> {
    // SAFETY: the class library vouches for the range.
    unsafe { location(t, args, 1).write_bytes(args.int(4) as u8, args.long(3) as usize) };
    Ok(Value::VOID)
}

/// Copies, and then reverses each `element_size` bytes.
fn copy_memory(t: &Thread, args: Args, element_size: usize) -> JResult<Value> {
    let (target, length) = (location(t, args, 3), args.long(5) as usize);
    // SAFETY: the class library vouches for both ranges.
    let copied = unsafe {
        target.copy_from(location(t, args, 1), length);
        std::slice::from_raw_parts_mut(target, length)
    };
    if element_size > 1 {
        copied
            .chunks_exact_mut(element_size)
            .for_each(<[u8]>::reverse);
    }
    Ok(Value::VOID)
}

/// The address of a new block, or 0.
pub(super) fn allocate(t: &Thread, length: i64, owner: Owner) -> Value {
    let limit = t.vm.config.max_heap.max(MIN_NATIVE_LIMIT);
    // The library counts its direct buffers against the heap's size itself, and needs a little more
    // besides.
    let limit = if owner == Owner::Library {
        limit.saturating_mul(3)
    } else {
        limit
    };
    Value(
        t.vm.host
            .memory
            .allocate(length as usize, owner, limit)
            .unwrap_or(0) as u64,
    )
}

pub(super) fn reallocate(t: &Thread, address: i64, length: i64, owner: Owner) -> Value {
    let (memory, address, new) = (
        &t.vm.host.memory,
        address as usize,
        allocate(t, length, owner),
    );
    if new.0 != 0 {
        let kept = memory
            .length(address, owner)
            .and_then(|old| memory.read(address, old.min(length as usize)));
        memory.write(new.0 as usize, &kept.unwrap_or_default());
        memory.free(address, owner);
    }
    new
}

pub(super) fn class(t: &Thread, args: Args) -> JResult<ClassRef> {
    Ok(t.class_of_mirror(args.non_null(t, 1)?))
}

pub(super) fn array_class(t: &Thread, args: Args) -> JResult<ClassRef> {
    let class = class(t, args)?;
    let refuse = || {
        t.throw(
            "java/lang/IllegalArgumentException",
            format!("{} is not an array class", class.pretty_name()),
        )
    };
    Some(class)
        .filter(|class| class.is_array())
        .ok_or_else(refuse)
}

/// The field behind the `java.lang.reflect.Field` at `index`.
pub(super) fn reflected_field(
    t: &Thread,
    args: Args,
    index: usize,
    is_static: bool,
) -> JResult<FieldRef> {
    let class = t.class_of_mirror(ask(
        t,
        args,
        index,
        "getDeclaringClass",
        "()Ljava/lang/Class;",
    )?);
    let ty = t.class_of_mirror(ask(t, args, index, "getType", "()Ljava/lang/Class;")?);
    let name = t.string_text(ask(t, args, index, "getName", "()Ljava/lang/String;")?);
    let found = class
        .fields
        .iter()
        .find(|field| field.name == name && field.descriptor == ty.descriptor);
    found
        .filter(|field| field.is_static() == is_static)
        .ok_or_else(|| {
            t.throw(
                "java/lang/IllegalArgumentException",
                format!(
                    "valid for {} fields only",
                    if is_static { "static" } else { "instance" }
                ),
            )
        })
}

fn offset_by_name(t: &Thread, args: Args) -> JResult<Value> {
    let (class, name) = (class(t, args)?, args.text(t, 2)?);
    let missing = || {
        t.throw(
            "java/lang/InternalError",
            format!("{} has no field {name}", class.pretty_name()),
        )
    };
    class
        .field_named(&name)
        .map(|field| Value(field.offset.into()))
        .ok_or_else(missing)
}

pub(super) fn allocate_instance(t: &Thread, class: ClassRef) -> JResult<Value> {
    if !class.is_instantiable() || class == t.vm.known().class {
        return Err(t.throw("java/lang/InstantiationException", class.pretty_name()));
    }
    t.ensure_initialised(class)?;
    t.allocate_instance(class).map(Value::from)
}

/// The time is a deadline in milliseconds, or a limit in nanoseconds where 0 is none.
pub(super) fn park(t: &Thread, args: Args) -> JResult<Value> {
    let time = args.long(2);
    let limit = if args.boolean(1) {
        let deadline = UNIX_EPOCH + Duration::from_millis(time.max(0) as u64);
        Some(
            deadline
                .duration_since(SystemTime::now())
                .unwrap_or_default(),
        )
    } else {
        (time != 0).then(|| Duration::from_nanos(time.max(0) as u64))
    };
    t.park(limit).map(Value::from)
}

pub(super) fn unpark(t: &Thread, args: Args) -> JResult<Value> {
    let (peer, thread_class) = (args.object(1), t.vm.known().thread_id.class());
    if !peer.is_null() && t.memory.class_of(peer).is_subtype_of(thread_class) {
        t.thread_of(peer).inspect(|other| other.unpark());
    }
    Ok(Value::VOID)
}
