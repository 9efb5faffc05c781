//! Everything outside the heap that refers into it.

use std::sync::Arc;

use parking_lot::Mutex;

use crate::thread::Stopped;
use crate::{Ref, Vm};

/// Replaces each strong root that is not null with what `visit` makes of it.
///
/// Each root is visited exactly once, since a full collection cannot tell a new address from an old
/// one.
pub(super) fn visit_strong(vm: &Vm, world: &Stopped, visit: &mut impl FnMut(Ref) -> Ref) {
    let memory = vm.heap.memory;
    for &cell in &vm.heap.meta.lock().roots {
        let object: Ref = memory.get(Ref::NULL, cell);
        if !object.is_null() {
            memory.set(Ref::NULL, cell, visit(object));
        }
    }
    for object in &mut vm.heap.globals.0.lock().slots {
        if !object.is_null() {
            *object = visit(*object);
        }
    }
    for object in &mut vm.heap.pending.lock().references {
        *object = visit(*object);
    }
    for thread in world.threads() {
        thread.visit_roots(world, visit);
    }
}

/// Updates or drops each weak root. With `old_base`, only those below it can have moved or died.
pub(super) fn sweep_weak(
    vm: &Vm,
    old_base: Option<u32>,
    survivor: &mut impl FnMut(Ref) -> Option<Ref>,
) {
    vm.strings.sweep(old_base, survivor);
    vm.monitors.sweep(survivor);
}

#[derive(Default)]
struct GlobalSlots {
    slots: Vec<Ref>,
    free: Vec<usize>,
}

/// The table behind [`Global`].
#[derive(Clone, Default)]
pub(super) struct Globals(Arc<Mutex<GlobalSlots>>);

/// Keeps an object alive, for any thread, until it is dropped. It may outlive its VM.
pub struct Global {
    table: Globals,
    index: usize,
}

impl Global {
    /// Roots an object of this VM.
    pub fn new(vm: &Vm, object: Ref) -> Global {
        let table = vm.heap.globals.clone();
        let mut globals = table.0.lock();
        let index = globals.free.pop().unwrap_or_else(|| {
            globals.slots.push(Ref::NULL);
            globals.slots.len() - 1
        });
        globals.slots[index] = object;
        drop(globals);
        Global { table, index }
    }

    /// Where the object is now.
    pub fn get(&self) -> Ref {
        self.table.0.lock().slots[self.index]
    }

    /// Whether the object is in this VM.
    pub fn belongs_to(&self, vm: &Vm) -> bool {
        Arc::ptr_eq(&self.table.0, &vm.heap.globals.0)
    }
}

impl Drop for Global {
    fn drop(&mut self) {
        let mut globals = self.table.0.lock();
        globals.slots[self.index] = Ref::NULL;
        globals.free.push(self.index);
    }
}
