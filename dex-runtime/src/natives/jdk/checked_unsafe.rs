//! `sun.misc.Unsafe`, which applications use, and which checks every access.
//!
//! An access must be to allocated memory, to elements of an array, or to exactly one field of its
//! own size and kind. A reference that is stored must fit the field or array. The class library's
//! own fields may not be written, and its references may not be read.
//!
//! The core's `Checked` makes the accesses that need no more than a look at an array's length, or
//! at what has been [noted](offsets) here.

use dex_format::unit::Origin;

use super::{Args, Methods, NativeTable, bad_address, trusted_unsafe};
use crate::class::{load, mirror, offsets};
use crate::execution::throw;
use crate::heap::layout;
use crate::host::{self, Owner};
use crate::{Basic, ClassRef, FieldRef, JResult, Ref, Thread, Thrown, Value};

/// Marks the offset of a static field, whose base is its class.
const STATIC: i64 = 1 << 32;
/// The packages of the JDK whose natives trust the fields of its objects.
const SENSITIVE: [&str; 4] = ["Ljava/nio", "Ljava/util/concurrent", "Ljdk/", "Lsun/"];

pub(super) const NATIVES: NativeTable = &[
    ("jdk/internal/misc/Checked", ACCESSES),
    ("sun/misc/Unsafe", UNSAFE),
];

// These are static, so the object is the first argument and the offset the second.
const ACCESSES: Methods = &[
    ("load", |t, args| load(t, args, kind(args, 2))),
    ("loadReference", |t, args| load(t, args, Basic::Object)),
    ("store", |t, args| store(t, args, kind(args, 3))),
    ("storeReference", |t, args| store(t, args, Basic::Object)),
    ("swapInt", |t, args| swap(t, args, Basic::Int)),
    ("swapLong", |t, args| swap(t, args, Basic::Long)),
    ("swapReference", |t, args| swap(t, args, Basic::Object)),
    ("tryCopy", |t, args| Ok(try_copy(t, args).is_ok().into())),
    ("copy", |t, args| {
        try_copy(t, args)
            .map(Value::from)
            .map_err(|fault| fault.throw(t))
    }),
];

const UNSAFE: Methods = &[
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
    if !t
        .vm
        .host
        .memory
        .free(t, address as usize, Owner::Application)
    {
        return Err(not_own(t, address));
    }
    Ok(Value::VOID)
}

/// Why a range of bytes may not be used.
enum BadRange {
    Address(i64),
    NotPrimitives(ClassRef),
    Outside { offset: i64, length: i64 },
}

impl BadRange {
    fn throw(self, t: &Thread) -> Thrown {
        let message = match self {
            BadRange::Address(address) => return bad_address(t, address),
            BadRange::NotPrimitives(class) => format!(
                "{} is not an array of a primitive type",
                class.pretty_name()
            ),
            BadRange::Outside { offset, length } => {
                format!("{length} bytes at offset {offset} are outside the array")
            }
        };
        refuse(t, message)
    }
}

/// The address of `length` bytes of a primitive array, or of allocated memory. They are named by
/// the object at `index` and the offset after it. It is good until the next safepoint, or the next
/// address that is asked for the same kind of access.
fn locate_bytes(
    t: &Thread,
    args: Args,
    index: usize,
    length: i64,
    is_write: bool,
) -> Result<*mut u8, BadRange> {
    let object = args.object(index);
    let offset = args.long(index + 1);
    if object.is_null() {
        if !host::reach(t, offset as usize, length as usize, is_write) {
            return Err(BadRange::Address(offset));
        }
        return Ok(offset as *mut u8);
    }
    let class = t.memory.class_of(object);
    if !class.is_array() || class.holds_references() {
        return Err(BadRange::NotPrimitives(class));
    }
    let start = offset.wrapping_sub(layout::ARRAY_DATA.into());
    let size = i64::from(t.memory.length(object)) << class.element_shift();
    if start < 0 || length < 0 || length > size - start {
        return Err(BadRange::Outside { offset, length });
    }
    Ok(t.memory.address(object, offset as u32))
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

/// An access to one value, at the object in the first argument and the offset in the second.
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
        self.args.object(0)
    }

    fn offset(&self) -> i64 {
        self.args.long(1)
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
            let address = locate_bytes(self.t, self.args, 0, size, self.is_write());
            return address.map(access).map_err(|fault| fault.throw(self.t));
        }
        self.args.non_null(self.t, 0)?;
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
        let mut field_type = None;
        if self.stored_object().is_some() {
            // Loading may move objects, so the arguments are read again after it.
            let wanted = load::class(t, field.class().loader, field.descriptor)?;
            if let Some(value) = self.stored_object()
                && !t.memory.is_instance(value, wanted)
            {
                return Err(throw::bad_cast(t, value, wanted));
            }
            field_type = Some(wanted);
        }
        if field.is_static() {
            return Ok((Ref::NULL, field.offset));
        }
        offsets::admit(t.vm, t.memory.class_of(self.object()), field, field_type);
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
    Ok(Value(bits))
}

fn store(t: &Thread, args: Args, ty: Basic) -> JResult<Value> {
    // SAFETY: the location has been checked to hold this many bytes.
    AccessRequest::write(t, args, ty, 2).perform(|address| unsafe {
        let bits = args.value(2).0;
        match ty.shift() {
            0 => address.write(bits as u8),
            1 => address.cast::<u16>().write_unaligned(bits as u16),
            2 => address.cast::<u32>().write_unaligned(bits as u32),
            _ => address.cast::<u64>().write_unaligned(bits),
        }
    })?;
    Ok(Value::VOID)
}

fn swap(t: &Thread, args: Args, ty: Basic) -> JResult<Value> {
    let size = 1 << ty.shift();
    let offset = args.long(1);
    if !(offset as usize).is_multiple_of(size) {
        let message = format!("offset {offset} is not aligned for an atomic access");
        return Err(refuse(t, message));
    }
    AccessRequest::write(t, args, ty, 3).perform(|address| {
        let expected = args.value(2);
        // SAFETY: the location has been checked, and objects are aligned to 8 bytes.
        let old =
            unsafe { trusted_unsafe::compare_exchange(address, size, expected, args.value(3)) };
        trusted_unsafe::are_equal(size, old, expected).into()
    })
}

fn set_memory(t: &Thread, args: Args) -> JResult<Value> {
    let length = args.long(3);
    let byte = args.int(4) as u8;
    if length != 0 {
        let start = locate_bytes(t, args, 1, length, true).map_err(|fault| fault.throw(t))?;
        // SAFETY: the range has been checked.
        unsafe { start.write_bytes(byte, length as usize) };
    }
    Ok(Value::VOID)
}

fn try_copy(t: &Thread, args: Args) -> Result<(), BadRange> {
    let length = args.long(4);
    if length != 0 {
        let source = locate_bytes(t, args, 0, length, false)?;
        let target = locate_bytes(t, args, 2, length, true)?;
        // SAFETY: both ranges have been checked, and they may overlap.
        unsafe { target.copy_from(source, length as usize) };
    }
    Ok(())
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
