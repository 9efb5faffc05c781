//! Starting a VM: its first loaders, and the classes that it cannot do without.

use std::sync::{Arc, OnceLock};

use dex_format::DexFile;

use super::Vm;
use crate::class::{LoaderRef, init, load, loader};
use crate::execution::throw::FaultKind;
use crate::execution::{call, throw};
use crate::heap::{RootCell, allocate};
use crate::object::strings;
use crate::{ClassRef, FieldRef, JResult, Ref, Thread};

/// The classes and fields of the core that the VM is coupled to.
#[allow(missing_docs)]
pub struct KnownClasses {
    pub object: ClassRef,
    pub class: ClassRef,
    pub string: ClassRef,
    pub byte_array: ClassRef,
    pub char_array: ClassRef,
    pub int_array: ClassRef,
    pub throwable: ClassRef,
    pub string_value: FieldRef,
    pub class_id: FieldRef,
    pub class_loader: FieldRef,
    pub class_component: FieldRef,
    pub class_superclass: FieldRef,
    pub class_flags: FieldRef,
    pub class_members: FieldRef,
    pub loader_id: FieldRef,
    pub throwable_cause: FieldRef,
    pub(crate) throwable_message: FieldRef,
    pub(crate) throwable_captured: FieldRef,
    pub(crate) throwable_fault: FieldRef,
    pub thread_id: FieldRef,
    pub thread_interrupted: FieldRef,
    pub thread_blocker: FieldRef,
    /// The exception of each kind of fault, once one has been thrown.
    pub(crate) fault_classes: [OnceLock<ClassRef>; FaultKind::ALL.len()],
    /// An `OutOfMemoryError` for when even the reserves are gone.
    pub(crate) spare_error: RootCell,
}

impl Vm {
    /// Gives the boot loader its sources, and loads the first classes.
    pub(super) fn boot(&'static self) -> Result<(), String> {
        let loader = self.boot_loader();
        self.loaders.lock().push(loader);
        // The core is searched first, so it shadows the JDK.
        loader.add_unit(self, embedded(dex_core::CORE)?);
        if let Some(jdk) = self.jdk.clone() {
            loader.add_finder(self, Box::new(move |descriptor| jdk.find_class(descriptor)));
        } else {
            loader.add_unit(self, embedded(dex_core::FALLBACK)?);
        }
        let loaded = self.attach()?.enter(load_known);
        loaded.map_err(|_| "the heap or the stack is too small to start in".to_owned())
    }
}

fn embedded(bytes: &'static [u8]) -> Result<Arc<DexFile>, String> {
    let file = DexFile::parse(Arc::new(bytes)).map_err(|error| error.to_string())?;
    Ok(Arc::new(file))
}

/// Loads the classes that the VM is coupled to, and makes the spare error.
fn load_known(thread: &Thread) -> JResult<()> {
    let load = |descriptor| load::class(thread, thread.vm.boot_loader(), descriptor);
    let field = |class: ClassRef, name| {
        class
            .field_named(name)
            .unwrap_or_else(|| panic!("the core lacks {class}->{name}"))
    };
    let class = load("Ljava/lang/Class;")?;
    let string = load("Ljava/lang/String;")?;
    let thread_class = load("Ljava/lang/Thread;")?;
    let throwable = load("Ljava/lang/Throwable;")?;
    let known = KnownClasses {
        object: load("Ljava/lang/Object;")?,
        class,
        string,
        byte_array: load("[B")?,
        char_array: load("[C")?,
        int_array: load("[I")?,
        throwable,
        string_value: field(string, "value"),
        class_id: field(class, "id"),
        class_loader: field(class, "classLoader"),
        class_component: field(class, "componentType"),
        class_superclass: field(class, "superclass"),
        class_flags: field(class, "flags"),
        class_members: field(class, "members"),
        loader_id: field(load("Ljava/lang/ClassLoader;")?, "loaderId"),
        throwable_cause: field(throwable, "cause"),
        throwable_message: field(throwable, "detailMessage"),
        throwable_captured: field(throwable, "captured"),
        throwable_fault: field(throwable, "fault"),
        thread_id: field(thread_class, "nativeId"),
        thread_interrupted: field(thread_class, "interrupted"),
        thread_blocker: field(thread_class, "parkBlocker"),
        fault_classes: Default::default(),
        spare_error: allocate::root_cell(thread, Ref::NULL)?,
    };
    let known = thread.vm.known.get_or_init(|| known);
    init::ensure_initialised(thread, string)?;
    throw::new(
        thread,
        "java/lang/OutOfMemoryError",
        "no memory or stack was left to describe this error",
    );
    known
        .spare_error
        .set(thread.memory, thread.take_exception());
    Ok(())
}

/// The loader of the application, made on the first call. The host then adds the application's
/// units to it.
pub fn create_system_loader(thread: &Thread, class_path: &str) -> JResult<LoaderRef> {
    if let Some(loader) = thread.vm.system_loader() {
        return Ok(loader);
    }
    thread.vm.class_path.get_or_init(|| class_path.to_owned());
    let signature = "(Ljava/lang/String;)Ljava/lang/ClassLoader;";
    let create = load::core_method(
        thread,
        "Ljava/lang/ClassLoader;",
        "createSystemLoader",
        signature,
    )?;
    let class_path = strings::new(thread, class_path)?;
    let object = call::invoke(thread, create, &[class_path.into()])?.object();
    let loader = loader::bind(thread, object, Some(thread.vm.boot_loader()))?;
    Ok(thread.vm.system_loader.get_or_init(|| loader))
}
