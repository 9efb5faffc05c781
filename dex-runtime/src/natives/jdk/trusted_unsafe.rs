//! `jdk.internal.misc.Unsafe`, which only the class library can reach, and which trusts it.
//!
//! A location is an object and an offset into it, or null and an address. Static fields are of the
//! second kind.

use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicU32, AtomicU64, Ordering, fence};
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use super::{Args, Methods, NativeTable, ask, zero};
use crate::class::{init, mirror};
use crate::execution::throw;
use crate::heap::{Plain, allocate, layout};
use crate::host::{Owner, sys};
use crate::object::strings;
use crate::{ClassRef, FieldRef, JResult, Ref, Thread, Value};

/// Memory outside the heap is limited to the heap's size, or to this if that is more.
const MIN_NATIVE_LIMIT: usize = 64 << 20;

pub(super) const NATIVES: NativeTable = &[
    ("jdk/internal/misc/Unsafe|jdk/internal/reflect/Raw", UNSAFE),
    ("jdk/internal/misc/UnsafeConstants", CONSTANTS),
];

const CONSTANTS: Methods = &[("pageSize", |_, _| Ok((sys::page_size() as i32).into()))];

const UNSAFE: Methods = &[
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
    ("arrayBaseOffset0", array_base),
    ("arrayIndexScale0", array_scale),
    ("objectFieldOffset0", instance_field_offset),
    ("objectFieldOffset1|knownObjectFieldOffset0", offset_by_name),
    ("staticFieldOffset0", |t, args| {
        let field = reflected_field(t, args, true)?;
        let address = t.memory.address::<u8>(Ref::NULL, field.offset);
        Ok(Value(address as u64))
    }),
    ("allocateInstance", allocate_instance),
    ("ensureClassInitialized0", initialise),
    ("shouldBeInitialized0", needs_initialising),
    ("throwException", throw),
    ("allocateMemory0", |t, args| {
        Ok(allocate(t, args.long(1), Owner::Library))
    }),
    ("reallocateMemory0", |t, args| {
        Ok(reallocate(t, args.long(1), args.long(2), Owner::Library))
    }),
    ("freeMemory0", |t, args| {
        t.vm.host
            .memory
            .free(t, args.long(1) as usize, Owner::Library);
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
];

/// The address that the object at `index` and the offset after it name.
#[inline]
fn location(t: &Thread, args: Args, index: usize) -> *mut u8 {
    let object = args.object(index);
    let offset = args.long(index + 1) as usize;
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
    let bytes = args.value(3).0.to_le_bytes();
    // SAFETY: the class library vouches for the location. A value's low bytes come first.
    unsafe { location(t, args, 1).copy_from_nonoverlapping(bytes.as_ptr(), SIZE) };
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
        let (Ok(old) | Err(old)) =
            cell.compare_exchange(expected.0 as u32, new.0 as u32, SeqCst, SeqCst);
        Value(old.into())
    } else {
        // SAFETY: the caller's promise.
        let cell = unsafe { AtomicU64::from_ptr(address.cast()) };
        let (Ok(old) | Err(old)) = cell.compare_exchange(expected.0, new.0, SeqCst, SeqCst);
        Value(old)
    }
}

/// Whether two values of `size` bytes, 4 or 8, are the same.
#[inline]
pub(super) fn are_equal(size: usize, a: Value, b: Value) -> bool {
    if size == 4 {
        a.int() == b.int()
    } else {
        a == b
    }
}

fn exchange<const SIZE: usize>(t: &Thread, args: Args) -> JResult<Value> {
    // SAFETY: the class library vouches for the location.
    Ok(unsafe { compare_exchange(location(t, args, 1), SIZE, args.value(3), args.value(4)) })
}

fn compare_and_set<const SIZE: usize>(t: &Thread, args: Args) -> JResult<Value> {
    let old = exchange::<SIZE>(t, args)?;
    Ok(are_equal(SIZE, old, args.value(3)).into())
}

#[inline]
fn with_barrier(
    t: &Thread,
    args: Args,
    write: impl Fn(&Thread, Args) -> JResult<Value>,
) -> JResult<Value> {
    let result = write(t, args);
    let slot = location(t, args, 1) as usize - t.memory.base();
    t.memory.mark_card(Ref::NULL, slot as u32);
    result
}

fn full_fence(_: &Thread, _: Args) -> JResult<Value> {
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
    let target = location(t, args, 3);
    let length = args.long(5) as usize;
    // SAFETY: the class library vouches for both ranges.
    let copied = unsafe {
        target.copy_from(location(t, args, 1), length);
        std::slice::from_raw_parts_mut(target, length)
    };
    match element_size {
        2 => swap_each(copied, |bytes| u16::from_be_bytes(bytes).to_le_bytes()),
        4 => swap_each(copied, |bytes| u32::from_be_bytes(bytes).to_le_bytes()),
        8 => swap_each(copied, |bytes| u64::from_be_bytes(bytes).to_le_bytes()),
        _ => {}
    }
    Ok(Value::VOID)
}

fn swap_each<const SIZE: usize>(bytes: &mut [u8], swap: impl Fn([u8; SIZE]) -> [u8; SIZE]) {
    for element in bytes.as_chunks_mut().0 {
        *element = swap(*element);
    }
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
    let address = t.vm.host.memory.allocate(length as usize, owner, limit);
    Value(address.unwrap_or(0) as u64)
}

pub(super) fn reallocate(t: &Thread, address: i64, length: i64, owner: Owner) -> Value {
    let memory = &t.vm.host.memory;
    let old = address as usize;
    let new = allocate(t, length, owner);
    if new.0 == 0 {
        return new;
    }
    if let Some(old_length) = memory.length(old, owner)
        && let Some(kept) = memory.read(old, old_length.min(length as usize))
    {
        memory.write(new.0 as usize, &kept);
    }
    memory.free(t, old, owner);
    new
}

fn array_class(t: &Thread, args: Args) -> JResult<ClassRef> {
    let class = args.class(t, 1)?;
    if !class.is_array() {
        let message = format!("{} is not an array class", class.pretty_name());
        return Err(throw::new(t, "java/lang/IllegalArgumentException", message));
    }
    Ok(class)
}

pub(super) fn array_base(t: &Thread, args: Args) -> JResult<Value> {
    array_class(t, args)?;
    Ok(Value(layout::ARRAY_DATA.into()))
}

pub(super) fn array_scale(t: &Thread, args: Args) -> JResult<Value> {
    Ok(Value(1 << array_class(t, args)?.element_shift()))
}

/// The field behind the `java.lang.reflect.Field` in argument 1.
pub(super) fn reflected_field(t: &Thread, args: Args, is_static: bool) -> JResult<FieldRef> {
    let ask_class = |getter| {
        let mirror = ask(t, args, 1, getter, "()Ljava/lang/Class;")?;
        JResult::Ok(mirror::class_of(t, mirror))
    };
    let class = ask_class("getDeclaringClass")?;
    let ty = ask_class("getType")?;
    let name = strings::text(t, ask(t, args, 1, "getName", "()Ljava/lang/String;")?);
    let mut fields = class.fields.iter();
    match fields.find(|field| field.name == name && field.descriptor == ty.descriptor) {
        Some(field) if field.is_static() == is_static => Ok(field),
        _ => {
            let kind = if is_static { "static" } else { "instance" };
            let message = format!("valid for {kind} fields only");
            Err(throw::new(t, "java/lang/IllegalArgumentException", message))
        }
    }
}

pub(super) fn instance_field_offset(t: &Thread, args: Args) -> JResult<Value> {
    let field = reflected_field(t, args, false)?;
    Ok(Value(field.offset.into()))
}

fn offset_by_name(t: &Thread, args: Args) -> JResult<Value> {
    let class = args.class(t, 1)?;
    let name = args.text(t, 2)?;
    let Some(field) = class.field_named(&name) else {
        let message = format!("{} has no field {name}", class.pretty_name());
        return Err(throw::new(t, "java/lang/InternalError", message));
    };
    Ok(Value(field.offset.into()))
}

pub(super) fn allocate_instance(t: &Thread, args: Args) -> JResult<Value> {
    let class = args.class(t, 1)?;
    if !class.is_instantiable() || class == t.vm.known().class {
        return Err(throw::new(
            t,
            "java/lang/InstantiationException",
            class.pretty_name(),
        ));
    }
    init::ensure_initialised(t, class)?;
    allocate::instance(t, class).map(Value::from)
}

pub(super) fn initialise(t: &Thread, args: Args) -> JResult<Value> {
    init::ensure_initialised(t, args.class(t, 1)?).map(Value::from)
}

pub(super) fn needs_initialising(t: &Thread, args: Args) -> JResult<Value> {
    Ok((!args.class(t, 1)?.is_initialised()).into())
}

pub(super) fn throw(t: &Thread, args: Args) -> JResult<Value> {
    Err(t.throw_object(args.non_null(t, 1)?))
}

/// The time is a deadline in milliseconds, or a limit in nanoseconds where 0 is none.
pub(super) fn park(t: &Thread, args: Args) -> JResult<Value> {
    let time = args.long(2);
    let is_deadline = args.boolean(1);
    let limit = if is_deadline {
        let deadline = UNIX_EPOCH + Duration::from_millis(time.max(0) as u64);
        let left = deadline.duration_since(SystemTime::now());
        Some(left.unwrap_or_default())
    } else if time == 0 {
        None
    } else {
        Some(Duration::from_nanos(time.max(0) as u64))
    };
    t.park(limit).map(Value::from)
}

pub(super) fn unpark(t: &Thread, args: Args) -> JResult<Value> {
    let peer = args.object(1);
    let thread_class = t.vm.known().thread_id.class();
    if t.memory.is_instance(peer, thread_class)
        && let Some(other) = t.thread_of(peer)
    {
        other.unpark();
    }
    Ok(Value::VOID)
}
