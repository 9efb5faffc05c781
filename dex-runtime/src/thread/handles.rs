//! Locals, by which Rust code keeps an object while it may move.

use crate::{Ref, Thread, Value};

/// Marks a slot whose handle was dropped before a later one.
const FREE: Ref = Ref(1);

#[derive(Default)]
pub(super) struct Locals(Vec<Ref>);

impl Locals {
    pub fn visit(&mut self, visit: &mut impl FnMut(Ref) -> Ref) {
        for object in &mut self.0 {
            if !object.is_null() && *object != FREE {
                *object = visit(*object);
            }
        }
    }
}

/// Keeps an object alive, and follows it, until dropped.
pub struct Local<'t> {
    thread: &'t Thread,
    index: usize,
}

impl Thread {
    /// A handle on an object, or on null.
    #[inline]
    pub fn root(&self, object: Ref) -> Local<'_> {
        let mut handles = self.handles.borrow_mut();
        handles.0.push(object);
        Local {
            thread: self,
            index: handles.0.len() - 1,
        }
    }
}

impl Local<'_> {
    /// Where the object is now.
    #[inline]
    pub fn get(&self) -> Ref {
        self.thread.handles.borrow().0[self.index]
    }

    /// The same, as an argument or result.
    #[inline]
    pub fn value(&self) -> Value {
        self.get().into()
    }

    /// Holds another object instead.
    #[inline]
    pub fn set(&self, object: Ref) {
        self.thread.handles.borrow_mut().0[self.index] = object;
    }
}

impl Drop for Local<'_> {
    #[inline]
    fn drop(&mut self) {
        let slots = &mut self.thread.handles.borrow_mut().0;
        slots[self.index] = FREE;
        while slots.last() == Some(&FREE) {
            slots.pop();
        }
    }
}
