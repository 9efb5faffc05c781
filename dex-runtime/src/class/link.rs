//! Linking: from a class's definition to its field layout, virtual table and block.

use std::cmp::Reverse;

use dex_format::descriptor::pretty;
use dex_format::unit::{ClassDef, ClassIdx, flags};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    Class, ClassId, ClassRef, Field, LoaderRef, MAX_HIERARCHY_DEPTH, Method, MethodRef, PoolRef,
};
use crate::arena::AtomicRef;
use crate::heap::{ReferenceLayout, RootCell, Strength};
use crate::layout::{self, block};
use crate::{Basic, JResult, Ref, Thread, Thrown};

const REFERENCE: &str = "Ljava/lang/ref/Reference;";
const OBJECT: &str = "Ljava/lang/Object;";
const INCOMPATIBLE: &str = "java/lang/IncompatibleClassChangeError";

/// An entry of a virtual table under construction.
#[derive(Clone, Copy)]
enum Entry {
    Inherited(MethodRef),
    Own(usize),
}

impl Thread {
    pub(super) fn link(
        &self,
        pool: PoolRef,
        index: ClassIdx,
        definition: &ClassDef<'static>,
    ) -> JResult<ClassRef> {
        let mut supertypes = definition.superclass.iter().chain(&definition.interfaces);
        if supertypes.any(|name| pool.loader.too_deep.lock().contains(name)) {
            return Err(self.refuse_depth(pool.loader, definition.descriptor));
        }
        let load = |name| {
            self.find_class_from(pool.loader, Some(pool), name)?
                .ok_or_else(|| self.missing_class(name))
        };
        let superclass = definition.superclass.map(load).transpose()?;
        let interfaces = definition
            .interfaces
            .iter()
            .map(|name| load(name))
            .collect::<JResult<Box<[_]>>>()?;
        let mut class = self.skeleton(
            definition.descriptor,
            definition.flags,
            pool.loader,
            superclass,
            interfaces,
        );
        class.definition = Some((pool, index));
        (class.source_file, class.nest_host) = (definition.source_file, definition.nest_host);
        self.check_supertypes(&class)?;
        class.methods = definition
            .methods
            .iter()
            .enumerate()
            .map(|(index, def)| Method::new(def, index))
            .collect();
        self.check_members(&class, definition)?;
        self.lay_out_fields(&mut class, definition)?;
        let vtable = self.build_vtable(&mut class)?;
        self.publish(class, &vtable)
    }

    /// The class of arrays of `component`.
    pub fn array_class(&self, component: ClassRef) -> JResult<ClassRef> {
        if let Some(class) = component.array_class.get() {
            return Ok(class);
        }
        let boot = self.vm.boot_loader();
        let interfaces = [
            self.load_class(boot, "Ljava/lang/Cloneable;")?,
            self.load_class(boot, "Ljava/io/Serializable;")?,
        ];
        let descriptor = self.vm.arena.keep_str(format!("[{}", component.descriptor));
        let flags = component.flags & flags::PUBLIC | flags::ABSTRACT | flags::FINAL;
        let object = self.load_class(boot, OBJECT)?;
        let mut class = self.skeleton(
            descriptor,
            flags,
            component.loader,
            Some(object),
            interfaces.into(),
        );
        class.component = Some(component);
        class.element = Some(Basic::of(component.descriptor));
        class.holds_references = !component.is_primitive();
        let class = component
            .loader
            .record(self.publish(class, &self.inherited_vtable(Some(object)))?);
        component.array_class.set(class);
        Ok(class)
    }

    /// The primitive type, or `void`, with this one-letter descriptor.
    pub(super) fn primitive_class(&self, descriptor: &str) -> JResult<Option<ClassRef>> {
        const ALL: &str = "VZBCSIJFD";
        let boot = self.vm.boot_loader();
        let Some(at) = ALL.find(descriptor) else {
            return Ok(None);
        };
        if let Some(class) = boot.loaded(descriptor) {
            return Ok(Some(class));
        }
        let flags = flags::PUBLIC | flags::ABSTRACT | flags::FINAL;
        Ok(Some(boot.record(self.publish(
            self.skeleton(&ALL[at..=at], flags, boot, None, Box::default()),
            &[],
        )?)))
    }

    /// An abstract subclass of `Object` that no loader lists.
    pub(super) fn memberless_class(
        &self,
        descriptor: &'static str,
        flags: u32,
        loader: LoaderRef,
    ) -> JResult<ClassRef> {
        let object = Some(self.vm.known().object);
        let class = self.skeleton(
            descriptor,
            flags | flags::ABSTRACT,
            loader,
            object,
            Box::default(),
        );
        self.publish(class, &self.inherited_vtable(object))
    }

    /// A class with no members of its own.
    fn skeleton(
        &self,
        descriptor: &'static str,
        flags: u32,
        loader: LoaderRef,
        superclass: Option<ClassRef>,
        interfaces: Box<[ClassRef]>,
    ) -> Class {
        let inherited = superclass
            .into_iter()
            .flat_map(|class| &class.all_interfaces);
        let named = interfaces
            .iter()
            .flat_map(|interface| interface.all_interfaces.iter().chain([interface]));
        let mut seen = FxHashSet::default();
        let all_interfaces = inherited
            .chain(named)
            .copied()
            .filter(|interface| seen.insert(interface.id))
            .collect();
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
            height: superclass
                .iter()
                .chain(&interfaces)
                .map(|class| class.height + 1)
                .max()
                .unwrap_or(0),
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
            memory: self.memory,
        }
    }

    fn refuse_depth(&self, loader: LoaderRef, descriptor: &'static str) -> Thrown {
        loader.too_deep.lock().insert(descriptor);
        self.too_deep(descriptor)
    }

    fn check_supertypes(&self, class: &Class) -> JResult<()> {
        let name = || class.pretty_name();
        if class.height as usize > MAX_HIERARCHY_DEPTH {
            return Err(self.refuse_depth(class.loader, class.descriptor));
        }
        let Some(parent) = class.superclass else {
            if class.descriptor == OBJECT && class.is_library() {
                return Ok(());
            }
            return Err(self.throw(
                "java/lang/LinkageError",
                format!("No superclass defined for class {}", name()),
            ));
        };
        if parent.flags & (flags::FINAL | flags::INTERFACE) != 0 {
            let (error, what) = if parent.is_interface() {
                (INCOMPATIBLE, "an interface")
            } else {
                ("java/lang/VerifyError", "declared final")
            };
            return Err(self.throw(
                error,
                format!(
                    "Superclass {} of {} is {what}",
                    parent.pretty_name(),
                    name()
                ),
            ));
        }
        if class.is_interface() && parent.superclass.is_some() {
            let message = format!(
                "Interface {} has a superclass other than java.lang.Object",
                name()
            );
            return Err(self.throw("java/lang/ClassFormatError", message));
        }
        if !class.can_access(parent) {
            let message = format!(
                "Class {} extended by class {} is inaccessible",
                parent.pretty_name(),
                name()
            );
            return Err(self.throw("java/lang/IllegalAccessError", message));
        }
        for interface in &class.interfaces {
            let other = || interface.pretty_name();
            if !interface.is_interface() {
                return Err(self.throw(
                    INCOMPATIBLE,
                    format!(
                        "Class {} implements non-interface class {}",
                        name(),
                        other()
                    ),
                ));
            }
            if !class.can_access(interface) {
                let message = format!(
                    "Interface {} implemented by class {} is inaccessible",
                    other(),
                    name()
                );
                return Err(self.throw("java/lang/IllegalAccessError", message));
            }
        }
        Ok(())
    }

    /// Refuses the members that the engines could not run safely.
    fn check_members(&self, class: &Class, definition: &ClassDef) -> JResult<()> {
        let refuse = |member: &str, why: &str| {
            Err(self.throw(
                "java/lang/ClassFormatError",
                format!("{}.{member} {why}", class.pretty_name()),
            ))
        };
        for method in &class.methods {
            if (method.name == "<clinit>" && !method.is_static())
                || (method.is_constructor() && method.is_static())
            {
                return refuse(method.name, "has the wrong static flag");
            }
            // A signature this short cannot have too many parameters.
            if method.signature.len() > 255 && method.parameters().len() > 255 {
                return refuse(method.name, "has more than 255 parameters");
            }
        }
        match definition
            .fields
            .iter()
            .find(|field| class.is_interface() && field.flags & flags::STATIC == 0)
        {
            Some(field) => refuse(field.name, "is an instance field of an interface"),
            None => Ok(()),
        }
    }

    /// Places fields largest first, so that none needs padding; a small one fills the gap after the
    /// superclass's.
    fn lay_out_fields(&self, class: &mut Class, definition: &ClassDef<'static>) -> JResult<()> {
        let new_field = |def: &dex_format::unit::FieldDef<'static>| {
            let (name, descriptor, flags) = (def.name, def.descriptor, def.flags);
            Field {
                class: AtomicRef::default(),
                name,
                descriptor,
                flags,
                ty: Basic::of(descriptor),
                offset: 0,
            }
        };
        class.fields = definition.fields.iter().map(new_field).collect();
        let (mut statics, mut own): (Vec<_>, Vec<_>) =
            class.fields.iter_mut().partition(|field| field.is_static());
        let mut end = place(
            &mut own,
            class
                .superclass
                .map_or(layout::HEADER, |parent| parent.fields_end),
        );
        let statics_size = place(&mut statics, 0);
        let statics_start = self.take_fixed(statics_size)?;
        statics
            .iter_mut()
            .for_each(|field| field.offset += statics_start);
        let references = |fields: &[&mut Field]| -> Vec<u32> {
            fields
                .iter()
                .filter(|field| field.ty == Basic::Object)
                .map(|field| field.offset)
                .collect()
        };
        self.vm
            .heap
            .add_roots(references(&statics).into_iter().map(RootCell));

        let mut slots = class
            .superclass
            .map_or(Vec::new(), |parent| parent.slots.to_vec());
        slots.extend(references(&own));
        class.reference = class.superclass.and_then(|parent| parent.reference);
        if class.descriptor == REFERENCE && class.loader.is_boot() {
            let offset_of = |name| {
                own.iter()
                    .find(|field| field.name == name)
                    .map(|field| field.offset)
            };
            let (referent, queue) = (
                offset_of("referent").expect("the core declares it"),
                offset_of("queue"),
            );
            let reported = end.next_multiple_of(4);
            end = reported + 4;
            slots.retain(|&slot| slot != referent);
            class.reference = Some(ReferenceLayout {
                strength: Strength::Weak,
                referent,
                queue,
                reported,
            });
        }
        if let Some(reference) = class.reference.as_mut().filter(|_| class.loader.is_boot()) {
            reference.strength = match class.descriptor {
                "Ljava/lang/ref/SoftReference;" => Strength::Soft,
                "Ljava/lang/ref/FinalizerReference;" => Strength::Finalizer,
                "Ljava/lang/ref/PhantomReference;" => Strength::Phantom,
                _ => reference.strength,
            };
        }
        if end > layout::ZERO_PAGE {
            let message = format!(
                "{} has more than {} bytes of fields",
                pretty(class.descriptor),
                layout::ZERO_PAGE
            );
            return Err(self.throw("java/lang/LinkageError", message));
        }
        slots.sort_unstable();
        class.holds_references = !slots.is_empty() || class.reference.is_some();
        (class.slots, class.fields_end, class.instance_size) =
            (slots.into(), end, end.next_multiple_of(layout::ALIGN));
        Ok(())
    }

    fn inherited_vtable(&self, parent: Option<ClassRef>) -> Vec<Entry> {
        let entries = |class: ClassRef| {
            (0..class.vtable_length).map(|slot| self.memory.virtual_method(class.id, slot))
        };
        parent
            .into_iter()
            .flat_map(entries)
            .map(Entry::Inherited)
            .collect()
    }

    /// Interface methods have no place in it: they are selected when first called (see `dispatch`).
    fn build_vtable(&self, class: &mut Class) -> JResult<Vec<Entry>> {
        let mut methods = std::mem::take(&mut class.methods);
        let mut vtable = self.inherited_vtable(class.superclass);
        if class.is_interface() {
            for method in methods.iter_mut().filter(|method| method.is_virtual()) {
                method.slot = self.vm.next_serial() % block::INTERFACE_TABLE_SIZE;
            }
            class.methods = methods;
            return Ok(vtable);
        }
        let virtuals = methods
            .iter()
            .enumerate()
            .filter(|(_, method)| method.is_virtual());
        let by_name: FxHashMap<_, _> = virtuals
            .map(|(index, method)| ((method.name, method.signature), index))
            .collect();
        for (slot, entry) in vtable.iter_mut().enumerate() {
            let Entry::Inherited(inherited) = *entry else {
                continue;
            };
            let Some(&index) = by_name.get(&(inherited.name, inherited.signature)) else {
                continue;
            };
            if inherited.flags & (flags::PUBLIC | flags::PROTECTED) == 0
                && !class.shares_package(inherited.class())
            {
                continue;
            }
            if inherited.flags & flags::FINAL != 0 {
                let own = dex_format::descriptor::pretty_method(
                    class.descriptor,
                    inherited.name,
                    inherited.signature,
                );
                let message = format!(
                    "Method {own} overrides final method in class {}",
                    inherited.class()
                );
                return Err(self.throw("java/lang/LinkageError", message));
            }
            self.constrain(inherited.signature, class.loader, inherited.class().loader)?;
            methods[index].slot = slot as u32;
            *entry = Entry::Own(index);
        }
        for (index, method) in methods.iter_mut().enumerate() {
            if method.is_virtual() && method.slot == super::method::NO_SLOT {
                method.slot = vtable.len() as u32;
                vtable.push(Entry::Own(index));
            }
        }
        // `Object` and `Enum` declare a `finalize` that does nothing.
        let is_inert =
            class.is_library() && [OBJECT, "Ljava/lang/Enum;"].contains(&class.descriptor);
        class.is_finalizable |= by_name.contains_key(&("finalize", "()V")) && !is_inert;
        class.methods = methods;
        Ok(vtable)
    }

    /// Gives the class its block, and makes it permanent.
    fn publish(&self, mut class: Class, vtable: &[Entry]) -> JResult<ClassRef> {
        let (vm, memory) = (self.vm, self.memory);
        class.vtable_length = vtable.len() as u32;
        class.id = ClassId(self.take_fixed(block::VTABLE + 8 * class.vtable_length)?);
        let class = vm.arena.keep(class);
        class.fields.iter().for_each(|field| field.class.set(class));
        for method in &class.methods {
            method.class.set(class);
            if let Some(native) = vm
                .config
                .replacements
                .as_ref()
                .and_then(|replace| replace(method))
            {
                method.native.get_or_init(|| native);
            }
        }
        let at = Ref(class.id.0);
        memory.set(at, block::CLASS, std::ptr::from_ref(class) as usize);
        memory.set(at, block::INSTANCE_SIZE, class.instance_size);
        memory.set(
            at,
            block::INITIALISED,
            u32::from(class.definition.is_none()),
        );
        memory.set(
            at,
            block::COMPONENT,
            class.component.map_or(0, |component| component.id.0),
        );
        for (slot, entry) in (0..).zip(vtable) {
            let method = match *entry {
                Entry::Inherited(method) => method,
                Entry::Own(index) => &class.methods[index],
            };
            memory.set(
                at,
                block::VTABLE + 8 * slot,
                std::ptr::from_ref(method) as usize,
            );
        }
        class.write_supertypes();
        class.clear_interface_table();
        vm.code.add_class(class);
        Ok(class)
    }
}

/// Gives the fields offsets from `end` on, and returns where they end.
fn place(fields: &mut Vec<&mut Field>, mut end: u32) -> u32 {
    fields.sort_by_key(|field| (Reverse(field.ty.shift()), field.ty != Basic::Object));
    let size = |field: &Field| 1 << field.ty.shift();
    let mut placed = 0;
    while placed < fields.len() {
        let fitting = fields[placed..]
            .iter()
            .position(|field| end.is_multiple_of(size(field)))
            .unwrap_or(0);
        fields[placed..=placed + fitting].rotate_right(1);
        fields[placed].offset = end.next_multiple_of(size(fields[placed]));
        end = fields[placed].offset + size(fields[placed]);
        placed += 1;
    }
    end
}
