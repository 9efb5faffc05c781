//! Copying results out for the host: strings, boxes, arrays, collections and maps.

use std::any::Any;

use dex_runtime::execution::call;
use dex_runtime::object::strings;
use dex_runtime::{Basic, ClassRef, Local, Thread, Value as Bits};

use super::fitting::{COLLECTION, MAP, OBJECT};
use super::{Element, Host};
use crate::error::Failure;
use crate::tools::presentation::implements;
use crate::{Object, Value, marshal};

/// From this many bytes on, a second copy costs more than asking the host for an array.
const LARGE_ARRAY: usize = 64 << 10;
const UTILITIES: &str = "Ljava/util/";

/// What the host gets of a Java value.
pub enum Copied {
    /// A primitive, a string, null, or an object that is not copied.
    Value(Value),
    /// The bytes of an array of primitives.
    Numbers(Element, Vec<u8>),
    /// An array of primitives, in an array that the host made.
    HostArray(Box<dyn HostArray>),
    /// The elements of an array of references, or of a collection that is not a set.
    List(Vec<Copied>),
    /// A set, and its elements. The host may be unable to tell those apart as Java does.
    Set(Object, Vec<Copied>),
    /// A map, and its keys with their values.
    Map(Object, Vec<(Copied, Copied)>),
}

/// An array of the host's, which nothing else uses yet.
pub trait HostArray: Any + Send {
    /// Its contents.
    fn bytes(&mut self) -> &mut [u8];
}

/// Which collections and maps are copied.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Collections {
    None,
    /// Those whose class or declared type is in `java.util`, except queues, which are for sharing.
    /// Any other has methods of its own that the host may want.
    Usual,
    All,
}

/// Makes one copy. It runs Java code to go through a collection, so objects may move.
pub(super) struct Copier<'t> {
    thread: &'t Thread,
    collections: Collections,
    host: Option<&'t dyn Host>,
    /// The objects being copied, outermost first.
    path: Vec<Local<'t>>,
    elements: u64,
}

impl<'t> Copier<'t> {
    pub fn new(thread: &'t Thread, collections: Collections, host: Option<&'t dyn Host>) -> Self {
        Copier {
            thread,
            collections,
            host,
            path: Vec::new(),
            elements: 0,
        }
    }

    /// Copies a value of the declared type. What holds itself, or is nested or shared too heavily,
    /// stays an object.
    pub fn copy(&mut self, declared: &str, bits: Bits) -> Result<Copied, Failure> {
        let thread = self.thread;
        let ty = Basic::of(declared);
        if ty != Basic::Object || bits.object().is_null() {
            return Ok(Copied::Value(marshal::read(thread, ty, bits)));
        }
        let is_cycle = self.path.iter().any(|outer| outer.get() == bits.object());
        let object = thread.root(bits.object());
        let mut copy = None;
        if !is_cycle && self.path.len() < marshal::MAX_DEPTH {
            self.path.push(thread.root(object.get()));
            let contents = self.contents(declared, &object);
            self.path.pop();
            copy = contents?;
        }
        Ok(copy.unwrap_or_else(|| Copied::Value(self.handle(&object).into())))
    }

    fn handle(&self, object: &Local) -> Object {
        Object::new(self.thread, object.get())
    }

    /// Counts elements about to be copied, and says whether there is room for them.
    fn spend(&mut self, elements: usize) -> bool {
        self.elements += elements as u64 + 1;
        marshal::may_copy(self.thread, self.elements)
    }

    fn contents(&mut self, declared: &str, object: &Local) -> Result<Option<Copied>, Failure> {
        let thread = self.thread;
        let class = thread.memory.class_of(object.get());
        let as_value = || Copied::Value(marshal::read(thread, Basic::Object, object.value()));
        if class == thread.vm.known().string {
            let length = strings::units(thread, object.get()).len();
            return Ok(self.spend(length).then(as_value));
        }
        if marshal::box_field(class).is_some() {
            return Ok(Some(as_value()));
        }
        if let Some(element) = class.element().and_then(Element::of) {
            return Ok(self.numbers(element, object));
        }
        if let Some(component) = class.component {
            return Ok(self.items(component.descriptor, object)?.map(Copied::List));
        }
        if !self.may_open(declared, class) {
            return Ok(None);
        }
        if implements(class, MAP) {
            return self.map(object);
        }
        if !implements(class, COLLECTION) {
            return Ok(None);
        }
        let Some(array) = self.to_array(object)? else {
            return Ok(None);
        };
        let Some(items) = self.items(OBJECT, &array)? else {
            return Ok(None);
        };
        if implements(class, "Ljava/util/Set;") {
            Ok(Some(Copied::Set(self.handle(object), items)))
        } else {
            Ok(Some(Copied::List(items)))
        }
    }

    fn may_open(&self, declared: &str, class: ClassRef) -> bool {
        if self.collections != Collections::Usual {
            return self.collections == Collections::All;
        }
        let is_usual = declared.starts_with(UTILITIES) || class.descriptor.starts_with(UTILITIES);
        let is_queue =
            implements(class, "Ljava/util/Queue;") && !implements(class, "Ljava/util/List;");
        is_usual && !is_queue
    }

    fn numbers(&mut self, element: Element, array: &Local) -> Option<Copied> {
        let thread = self.thread;
        let length = thread.memory.length(array.get()) as usize;
        if !self.spend(length) {
            return None;
        }
        if length * element.size() >= LARGE_ARRAY
            && let Some(host) = self.host
            && let Some(mut target) = thread.blocking(|| host.new_array(element, length))
        {
            let source = element.bytes_of(thread, array.get());
            // SAFETY: the slice is used only for this copy, which reaches no safepoint.
            target.bytes().copy_from_slice(unsafe { source.as_slice() });
            return Some(Copied::HostArray(target));
        }
        let bytes = element.bytes_of(thread, array.get()).to_vec();
        Some(Copied::Numbers(element, bytes))
    }

    /// The elements of an array of references.
    fn items(&mut self, declared: &str, array: &Local) -> Result<Option<Vec<Copied>>, Failure> {
        let memory = self.thread.memory;
        let length = memory.length(array.get());
        if !self.spend(length as usize) {
            return Ok(None);
        }
        let mut items = Vec::with_capacity(length as usize);
        for index in 0..length {
            self.thread.poll()?;
            items.push(self.copy(declared, memory.ref_element(array.get(), index).into())?);
        }
        Ok(Some(items))
    }

    fn map(&mut self, map: &Local) -> Result<Option<Copied>, Failure> {
        let memory = self.thread.memory;
        let entry_set = self.ask(map, "entrySet", "()Ljava/util/Set;")?;
        let Some(array) = self.to_array(&entry_set)? else {
            return Ok(None);
        };
        let length = memory.length(array.get());
        if !self.spend(length as usize) {
            return Ok(None);
        }
        let mut entries = Vec::with_capacity(length as usize);
        for index in 0..length {
            let entry = self.thread.root(memory.ref_element(array.get(), index));
            let key = self.ask(&entry, "getKey", "()Ljava/lang/Object;")?;
            let key = self.copy(OBJECT, key.value())?;
            let value = self.ask(&entry, "getValue", "()Ljava/lang/Object;")?;
            let value = self.copy(OBJECT, value.value())?;
            entries.push((key, value));
        }
        Ok(Some(Copied::Map(self.handle(map), entries)))
    }

    fn to_array(&self, collection: &Local) -> Result<Option<Local<'t>>, Failure> {
        let array = self.ask(collection, "toArray", "()[Ljava/lang/Object;")?;
        Ok((!array.get().is_null()).then_some(array))
    }

    /// The object that a method without parameters returns; null if the receiver is null, or has
    /// no such method.
    fn ask(&self, receiver: &Local, name: &str, signature: &str) -> Result<Local<'t>, Failure> {
        let thread = self.thread;
        let mut answer = dex_runtime::Ref::NULL;
        if !receiver.get().is_null()
            && let class = thread.memory.class_of(receiver.get())
            && let Some(method) = class.find_method(name, signature)
            && method.is_virtual()
        {
            answer = call::virtual_method(thread, method, &[receiver.value()])?.object();
        }
        Ok(thread.root(answer))
    }
}
