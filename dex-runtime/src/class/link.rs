//! Linking: from a class's definition to a class with a block of its own.

mod checks;
mod fields;
mod vtable;

use dex_format::unit::{ClassDef, ClassIdx, flags};
use rustc_hash::FxHashSet;

use self::vtable::VtableEntry;
use super::{Class, ClassId, ClassRef, LoaderRef, Method, PoolRef, load, patch};
use crate::heap::allocate;
use crate::heap::layout::{self, block};
use crate::vm::arena::AtomicRef;
use crate::{Basic, JResult, Ref, Thread};

const OBJECT: &str = "Ljava/lang/Object;";
/// The flags of a primitive type or an array class, as reflection shows them.
const ABSTRACT_FINAL: u32 = flags::ABSTRACT | flags::FINAL;

/// Links the class that a pool defines at `index`.
pub(super) fn class(
    thread: &Thread,
    pool: PoolRef,
    index: ClassIdx,
    definition: &ClassDef<'static>,
) -> JResult<ClassRef> {
    let mut supertypes = definition.superclass.iter().chain(&definition.interfaces);
    if supertypes.any(|name| pool.loader.too_deep.lock().contains(name)) {
        return Err(checks::refuse_depth(
            thread,
            pool.loader,
            definition.descriptor,
        ));
    }
    let load = |name| load::class_from(thread, pool, name);
    let superclass = definition.superclass.map(load).transpose()?;
    let interfaces = definition.interfaces.iter().map(|name| load(name));
    let interfaces = interfaces.collect::<JResult<_>>()?;
    let mut class = skeleton(
        thread,
        definition.descriptor,
        definition.flags,
        pool.loader,
        superclass,
        interfaces,
    );
    class.definition = Some((pool, index));
    class.source_file = definition.source_file;
    class.nest_host = definition.nest_host;
    checks::supertypes(thread, &class)?;
    let methods = definition.methods.iter().enumerate();
    class.methods = methods
        .map(|(index, method)| Method::new(method, index))
        .collect();
    checks::members(thread, &class, definition)?;
    patch::apply(thread, &mut class)?;
    fields::lay_out(thread, &mut class, definition)?;
    let vtable = vtable::build(thread, &mut class)?;
    publish(thread, class, &vtable)
}

/// The class of arrays of `component`.
pub fn array_class(thread: &Thread, component: ClassRef) -> JResult<ClassRef> {
    if let Some(class) = component.array_class.get() {
        return Ok(class);
    }
    let boot = thread.vm.boot_loader();
    let interfaces = [
        load::class(thread, boot, "Ljava/lang/Cloneable;")?,
        load::class(thread, boot, "Ljava/io/Serializable;")?,
    ];
    let descriptor = format!("[{}", component.descriptor);
    let descriptor = thread.vm.arena.keep_str(descriptor);
    let flags = (component.flags & flags::PUBLIC) | ABSTRACT_FINAL;
    let object = load::class(thread, boot, OBJECT)?;
    let mut class = skeleton(
        thread,
        descriptor,
        flags,
        component.loader,
        Some(object),
        interfaces.into(),
    );
    class.component = Some(component);
    class.element = Some(Basic::of(component.descriptor));
    class.holds_references = !component.is_primitive();
    let class = publish(thread, class, &vtable::inherited(Some(object)))?;
    let class = component.loader.record(class);
    component.array_class.set(class);
    let word = thread
        .memory
        .atomic32(Ref(component.id.0), block::ARRAY_CLASS);
    word.store(class.id.0, std::sync::atomic::Ordering::Release);
    Ok(class)
}

/// The primitive type, or `void`, with this one-letter descriptor.
pub(super) fn primitive_class(thread: &Thread, descriptor: &str) -> JResult<Option<ClassRef>> {
    const ALL: &str = "VZBCSIJFD";
    let boot = thread.vm.boot_loader();
    let Some(at) = ALL.find(descriptor) else {
        return Ok(None);
    };
    if let Some(class) = boot.loaded(descriptor) {
        return Ok(Some(class));
    }
    let flags = flags::PUBLIC | ABSTRACT_FINAL;
    let class = skeleton(thread, &ALL[at..=at], flags, boot, None, Box::default());
    let class = publish(thread, class, &[])?;
    Ok(Some(boot.record(class)))
}

/// An abstract subclass of `Object` that no loader lists.
pub(super) fn memberless_class(
    thread: &Thread,
    descriptor: &'static str,
    flags: u32,
    loader: LoaderRef,
) -> JResult<ClassRef> {
    let object = Some(thread.vm.known().object);
    let class = skeleton(
        thread,
        descriptor,
        flags | flags::ABSTRACT,
        loader,
        object,
        Box::default(),
    );
    publish(thread, class, &vtable::inherited(object))
}

/// A class with no members of its own.
fn skeleton(
    thread: &Thread,
    descriptor: &'static str,
    flags: u32,
    loader: LoaderRef,
    superclass: Option<ClassRef>,
    interfaces: Box<[ClassRef]>,
) -> Class {
    let all_interfaces = all_interfaces(superclass, &interfaces);
    let supertypes = superclass.iter().chain(&interfaces);
    let height = supertypes.map(|class| class.height + 1).max().unwrap_or(0);
    Class {
        id: ClassId(0),
        instance_size: 0,
        element: None,
        holds_references: false,
        slots: Box::default(),
        reference: None,
        is_finalizable: superclass.is_some_and(|class| class.is_finalizable),
        descriptor,
        flags,
        loader,
        definition: None,
        superclass,
        depth: superclass.map_or(0, |class| class.depth + 1),
        height,
        interfaces,
        all_interfaces,
        component: None,
        fields: Box::default(),
        methods: Box::default(),
        source_file: None,
        nest_host: None,
        fields_end: layout::HEADER,
        vtable_length: 0,
        array_class: AtomicRef::default(),
        init: Default::default(),
        memory: thread.memory,
    }
}

/// Gives the class its block, and makes it permanent.
///
/// No other thread can know of the class before a loader records it, so plain writes will do.
fn publish(thread: &Thread, mut class: Class, vtable: &[VtableEntry]) -> JResult<ClassRef> {
    let vm = thread.vm;
    class.vtable_length = vtable.len() as u32;
    let block_size = block::VTABLE + 8 * class.vtable_length;
    class.id = ClassId(allocate::fixed(thread, block_size)?);
    let class = vm.arena.keep(class);
    for field in &class.fields {
        field.class.set(class);
    }
    for method in &class.methods {
        method.class.set(class);
        if let Some(replace) = &vm.config.replacements
            && !method.is_patched_original()
            && let Some(native) = replace(method)
        {
            method.native.get_or_init(|| native);
        }
    }
    class.write_block(vtable);
    vm.code.add_class(class);
    Ok(class)
}

impl Class {
    fn write_block(&'static self, vtable: &[VtableEntry]) {
        let memory = self.memory;
        let at = Ref(self.id.0);
        // Arrays and primitives have nothing to initialise.
        let is_initialised = self.definition.is_none();
        let component = self.component.map_or(0, |component| component.id.0);
        memory.set(at, block::CLASS, std::ptr::from_ref(self) as usize);
        memory.set(at, block::INSTANCE_SIZE, self.instance_size);
        memory.set(at, block::INITIALISED, u32::from(is_initialised));
        memory.set(at, block::SHAPE, crate::heap::shape_of(self));
        memory.set(at, block::COMPONENT, component);
        for (slot, entry) in (0..).zip(vtable) {
            let method = match *entry {
                VtableEntry::Inherited(method) => method,
                VtableEntry::Own(index) => &self.methods[index],
            };
            let address = std::ptr::from_ref(method) as usize;
            memory.set(at, block::VTABLE + 8 * slot, address);
        }
        self.write_supertypes();
        self.clear_interface_table();
    }
}

/// Every interface of a class, once: those of its superclass first, and each after those that it
/// extends.
fn all_interfaces(superclass: Option<ClassRef>, named: &[ClassRef]) -> Box<[ClassRef]> {
    let mut all = Vec::new();
    if let Some(parent) = superclass {
        all.extend_from_slice(&parent.all_interfaces);
    }
    for &interface in named {
        all.extend_from_slice(&interface.all_interfaces);
        all.push(interface);
    }
    let mut seen = FxHashSet::default();
    all.retain(|interface| seen.insert(interface.id));
    all.into()
}
