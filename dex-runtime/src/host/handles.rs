//! A table that gives numbers to host objects.

use std::sync::Arc;

use parking_lot::Mutex;

/// Numbers below this one mean the standard streams, or null.
const FIRST: usize = 3;

/// Objects by number. One that is removed lives on while a thread is still using it.
pub struct HandleTable<T>(Mutex<Entries<T>>);

struct Entries<T> {
    objects: Vec<Option<Arc<T>>>,
    free: Vec<usize>,
}

impl<T> Default for HandleTable<T> {
    fn default() -> Self {
        HandleTable(Mutex::new(Entries {
            objects: Vec::new(),
            free: Vec::new(),
        }))
    }
}

fn slot(handle: i64) -> Option<usize> {
    usize::try_from(handle).ok()?.checked_sub(FIRST)
}

impl<T> HandleTable<T> {
    pub fn insert(&self, object: T) -> i32 {
        let Entries { objects, free } = &mut *self.0.lock();
        let slot = free.pop().unwrap_or_else(|| {
            objects.push(None);
            objects.len() - 1
        });
        objects[slot] = Some(Arc::new(object));
        (slot + FIRST) as i32
    }

    pub fn get(&self, handle: i64) -> Option<Arc<T>> {
        let slot = slot(handle)?;
        self.0.lock().objects.get(slot)?.clone()
    }

    pub fn remove(&self, handle: i64) -> Option<Arc<T>> {
        let Entries { objects, free } = &mut *self.0.lock();
        let slot = slot(handle)?;
        let object = objects.get_mut(slot)?.take()?;
        free.push(slot);
        Some(object)
    }
}
