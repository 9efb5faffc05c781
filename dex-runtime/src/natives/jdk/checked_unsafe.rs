//! `sun.misc.Unsafe`, which applications use, and which checks every access.
//!
//! An access must be to allocated memory, to elements of an array, or to exactly one field of its
//! own size and kind. A reference that is stored must fit the field or array. The class library's
//! own fields may not be written, and its references may not be read.

use std::sync::atomic::Ordering::{Acquire, Release, SeqCst};
use std::sync::atomic::fence;

use dex_format::unit::Origin;

use super::{Args, Methods, NativeTable, bad_address, trusted_unsafe};
use crate::class::{load, mirror};
use crate::execution::throw;
use crate::heap::layout;
use crate::host::Owner;
use crate::{Basic, ClassRef, FieldRef, JResult, Ref, Thread, Thrown, Value};

/// Marks the offset of a static field, whose base is its class.
const STATIC: i64 = 1 << 32;
/// The packages of the JDK whose natives trust the fields of its objects.
const SENSITIVE: [&str; 4] = ["Ljava/nio", "Ljava/util/concurrent", "Ljdk/", "Lsun/"];

pub(super) const NATIVES: NativeTable = &[("sun/misc/Unsafe", UNSAFE)];

const UNSAFE: Methods = &[
    ("load", |t, args| load(t, args, kind(args, 3))),
    ("getObjectVolatile", |t, args| load(t, args, Basic::Object)),
    ("store", |t, args| store(t, args, kind(args, 4))),
    ("putObjectVolatile", |t, args| store(t, args, Basic::Object)),
    ("compareAndSwapInt", |t, args| swap(t, args, Basic::Int)),
    ("compareAndSwapLong", |t, args| swap(t, args, Basic::Long)),
    ("compareAndSwapObject", |t, args| {
        swap(t, args, Basic::Object)
    }),
    ("fullFence", trusted_unsafe::full_fence),
    ("objectFieldOffset", trusted_unsafe::instance_field_offset),
    ("staticFieldOffset", |t, args| {
        let field = trusted_unsafe::reflected_field(t, args, true)?;
        Ok((STATIC | i64::from(field.offset)).into())
    }),
    ("arrayBaseOffset", trusted_unsafe::array_base),
    ("arrayIndexScale", trusted_unsafe::array_scale),
    ("allocateInstance", allocate_instance),
    ("ensureClassInitialized", trusted_unsafe::initialise),
    ("shouldBeInitialized", trusted_unsafe::needs_initialising),
    ("throwException", trusted_unsafe::throw),
    ("allocate", |t, args| {
        Ok(trusted_unsafe::allocate(
            t,
            args.long(1),
            Owner::Application,
        ))
    }),
    ("reallocate", reallocate),
    ("free", free),
    ("setMemory", set_memory),
    ("copyMemory", copy_memory),
    ("park", trusted_unsafe::park),
    ("unpark", trusted_unsafe::unpark),
];

/// The primitive type whose descriptor is the argument at `index`.
fn kind(args: Args, index: usize) -> Basic {
    let letter = char::from(args.int(index) as u8);
    Basic::of(letter.encode_utf8(&mut [0; 2]))
}

fn refuse(t: &Thread, message: String) -> Thrown {
    throw::new(t, "java/lang/IllegalArgumentException", message)
}

fn not_own(t: &Thread, address: i64) -> Thrown {
    let message = format!("{address:#x} is not the address of a block from allocateMemory");
    refuse(t, message)
}

fn reallocate(t: &Thread, args: Args) -> JResult<Value> {
    let address = args.long(1);
    let memory = &t.vm.host.memory;
    let is_own = memory
        .length(address as usize, Owner::Application)
        .is_some();
    if !is_own {
        return Err(not_own(t, address));
    }
    let length = args.long(2);
    Ok(trusted_unsafe::reallocate(
        t,
        address,
        length,
        Owner::Application,
    ))
}

fn free(t: &Thread, args: Args) -> JResult<Value> {
    let address = args.long(1);
    if !t.vm.host.memory.free(address as usize, Owner::Application) {
        return Err(not_own(t, address));
    }
    Ok(Value::VOID)
}

/// Runs `access` on `length` bytes of a primitive array, or of allocated memory. They are named by
/// the object at `index` and the offset after it. `access` must not allocate.
fn with_bytes<T>(
    t: &Thread,
    args: Args,
    index: usize,
    length: i64,
    is_write: bool,
    access: impl FnOnce(*mut u8) -> T,
) -> JResult<T> {
    let object = args.object(index);
    let offset = args.long(index + 1);
    if object.is_null() {
        let memory = &t.vm.host.memory;
        let done = memory.with_range(offset as usize, length as usize, is_write, access);
        return done.ok_or_else(|| bad_address(t, offset));
    }
    let class = t.memory.class_of(object);
    if !class.is_array() || class.holds_references() {
        let message = format!(
            "{} is not an array of a primitive type",
            class.pretty_name()
        );
        return Err(refuse(t, message));
    }
    let start = offset.wrapping_sub(layout::ARRAY_DATA.into());
    let size = i64::from(t.memory.length(object)) << class.element_shift();
    if start < 0 || length < 0 || length > size - start {
        let message = format!("{length} bytes at offset {offset} are outside the array");
        return Err(refuse(t, message));
    }
    Ok(access(t.memory.address(object, offset as u32)))
}

fn field_at(t: &Thread, object: Ref, offset: i64) -> Option<FieldRef> {
    let class = t.memory.class_of(object);
    if class == t.vm.known().class && offset & STATIC != 0 {
        let mut fields = mirror::class_of(t, object).fields.iter();
        return fields
            .find(|field| field.is_static() && STATIC | i64::from(field.offset) == offset);
    }
    let mut fields = class.ancestry().flat_map(|class| &class.fields);
    fields.find(|field| !field.is_static() && i64::from(field.offset) == offset)
}

/// An access to one value, at the object in argument 1 and the offset in argument 2.
struct AccessRequest<'a> {
    t: &'a Thread,
    args: Args<'a>,
    ty: Basic,
    /// The index of the argument that is to be written, if any is.
    stored: Option<usize>,
}

impl<'a> AccessRequest<'a> {
    fn read(t: &'a Thread, args: Args<'a>, ty: Basic) -> Self {
        AccessRequest {
            t,
            args,
            ty,
            stored: None,
        }
    }

    fn write(t: &'a Thread, args: Args<'a>, ty: Basic, stored: usize) -> Self {
        AccessRequest {
            t,
            args,
            ty,
            stored: Some(stored),
        }
    }

    fn object(&self) -> Ref {
        self.args.object(1)
    }

    fn offset(&self) -> i64 {
        self.args.long(2)
    }

    fn is_write(&self) -> bool {
        self.stored.is_some()
    }

    fn is_reference(&self) -> bool {
        self.ty == Basic::Object
    }

    /// The object that is to be stored, where it is now, unless it is null or not an object.
    fn stored_object(&self) -> Option<Ref> {
        let value = self.args.object(self.stored?);
        (self.is_reference() && !value.is_null()).then_some(value)
    }

    /// Checks the location, and runs `access` on it.
    fn perform<T>(&self, access: impl FnOnce(*mut u8) -> T) -> JResult<T> {
        let memory = self.t.memory;
        let is_in_array = !self.object().is_null() && memory.class_of(self.object()).is_array();
        if !self.is_reference() && (self.object().is_null() || is_in_array) {
            let size = 1 << self.ty.shift();
            return with_bytes(self.t, self.args, 1, size, self.is_write(), access);
        }
        self.args.non_null(self.t, 1)?;
        let (base, offset) = if is_in_array {
            self.check_element()?
        } else {
            self.check_field()?
        };
        let result = access(memory.address(base, offset));
        if self.is_reference() && self.is_write() {
            memory.mark_card(base, offset);
        }
        Ok(result)
    }

    fn mismatch(&self) -> Thrown {
        let class = self.t.memory.class_of(self.object()).pretty_name();
        let offset = self.offset();
        let message = format!(
            "{class} has no {:?} field or element at offset {offset}",
            self.ty
        );
        refuse(self.t, message)
    }

    /// Checks an access to an array of references. Returns the array and the offset.
    fn check_element(&self) -> JResult<(Ref, u32)> {
        let memory = self.t.memory;
        let array = self.object();
        let start = i64::from(layout::ARRAY_DATA);
        let elements = start..start + 4 * i64::from(memory.length(array));
        let is_element = self.offset() % 4 == 0 && elements.contains(&self.offset());
        if !memory.class_of(array).holds_references() || !is_element {
            return Err(self.mismatch());
        }
        if let Some(value) = self.stored_object()
            && !memory.can_store(array, value)
        {
            return Err(throw::bad_store(self.t, array, value));
        }
        Ok((array, self.offset() as u32))
    }

    /// Checks an access to a field. Returns the object, which is null for a static one, and the
    /// offset.
    fn check_field(&self) -> JResult<(Ref, u32)> {
        let t = self.t;
        let Some(field) = field_at(t, self.object(), self.offset()) else {
            return Err(self.mismatch());
        };
        let is_same_kind = (field.ty == Basic::Object) == self.is_reference();
        if !is_same_kind || field.ty.shift() != self.ty.shift() {
            return Err(self.mismatch());
        }
        self.check_permission(field)?;
        if self.stored_object().is_some() {
            // Loading may move objects, so the arguments are read again after it.
            let wanted = load::class(t, field.class().loader, field.descriptor)?;
            if let Some(value) = self.stored_object()
                && !t.memory.is_instance(value, wanted)
            {
                return Err(throw::bad_cast(t, value, wanted));
            }
        }
        if field.is_static() {
            return Ok((Ref::NULL, field.offset));
        }
        Ok((self.object(), field.offset))
    }

    fn check_permission(&self, field: FieldRef) -> JResult<()> {
        let is_library = field.class().is_library();
        let is_constant = field.is_static() && field.is_final();
        let verb = if self.is_write() && (is_library || is_constant) {
            "write"
        } else if is_library && self.is_reference() {
            "read"
        } else {
            return Ok(());
        };
        let message = format!("Unsafe may not {verb} {}", field.pretty_name());
        Err(throw::new(self.t, "java/lang/SecurityException", message))
    }
}

fn load(t: &Thread, args: Args, ty: Basic) -> JResult<Value> {
    // SAFETY: the location has been checked to hold this many bytes.
    let bits = AccessRequest::read(t, args, ty).perform(|address| unsafe {
        match ty.shift() {
            0 => address.read().into(),
            1 => address.cast::<u16>().read_unaligned().into(),
            2 => address.cast::<u32>().read_unaligned().into(),
            _ => address.cast::<u64>().read_unaligned(),
        }
    })?;
    fence(Acquire);
    Ok(Value(bits))
}

fn store(t: &Thread, args: Args, ty: Basic) -> JResult<Value> {
    fence(Release);
    // SAFETY: the location has been checked to hold this many bytes.
    AccessRequest::write(t, args, ty, 3).perform(|address| unsafe {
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
    let offset = args.long(2);
    if !(offset as usize).is_multiple_of(size) {
        let message = format!("offset {offset} is not aligned for an atomic access");
        return Err(refuse(t, message));
    }
    AccessRequest::write(t, args, ty, 4).perform(|address| {
        let expected = args.value(3);
        // SAFETY: the location has been checked, and objects are aligned to 8 bytes.
        let old =
            unsafe { trusted_unsafe::compare_exchange(address, size, expected, args.value(4)) };
        trusted_unsafe::are_equal(size, old, expected).into()
    })
}

fn set_memory(t: &Thread, args: Args) -> JResult<Value> {
    let length = args.long(3);
    let byte = args.int(4) as u8;
    if length != 0 {
        // SAFETY: the range has been checked.
        let fill = |start: *mut u8| unsafe { start.write_bytes(byte, length as usize) };
        with_bytes(t, args, 1, length, true, fill)?;
    }
    Ok(Value::VOID)
}

fn copy_memory(t: &Thread, args: Args) -> JResult<Value> {
    let length = args.long(5);
    if length != 0 {
        // SAFETY: the range has been checked.
        let read =
            |start: *mut u8| unsafe { std::slice::from_raw_parts(start, length as usize) }.to_vec();
        let bytes = with_bytes(t, args, 1, length, false, read)?;
        // SAFETY: the range has been checked.
        let write = |start: *mut u8| unsafe { start.copy_from(bytes.as_ptr(), bytes.len()) };
        with_bytes(t, args, 3, length, true, write)?;
    }
    Ok(Value::VOID)
}

/// Whether natives, or the VM, count on an instance having been constructed.
fn needs_construction(t: &Thread, class: ClassRef) -> bool {
    let known = t.vm.known();
    if !class.is_library() || class == known.object || class.is_subtype_of(known.throwable) {
        return false;
    }
    let is_core = class
        .definition
        .is_some_and(|(pool, _)| pool.unit.origin() != Origin::ClassFile);
    let is_under = |prefix: &&str| class.descriptor.starts_with(prefix);
    is_core || SENSITIVE.iter().any(is_under)
}

fn allocate_instance(t: &Thread, args: Args) -> JResult<Value> {
    let class = args.class(t, 1)?;
    if class.is_instantiable() && needs_construction(t, class) {
        let message = format!("{} must be constructed", class.pretty_name());
        return Err(throw::new(t, "java/lang/InstantiationException", message));
    }
    trusted_unsafe::allocate_instance(t, args)
}
