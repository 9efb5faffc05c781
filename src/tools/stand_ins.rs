//! Making up the supertypes without which a class of the application could not be loaded.
//!
//! A decoder may sit in a subclass of `Fragment`, and there is no such class here.

use std::collections::HashSet;

use dex_format::descriptor::pretty;
use dex_runtime::Thread;
use dex_runtime::class::load;

use crate::supplements::{self, Definitions};
use crate::{lookup, names};

/// Supplies the supertypes that are missing above a class of the application, if it cannot be
/// loaded.
pub(super) fn complete(thread: &Thread, descriptor: &str, notify: impl Fn(&str)) {
    let definitions = Definitions::new(thread);
    let mut spellings = names::nestings(descriptor);
    let Some(class) = spellings.find_map(|name| definitions.in_application(&name)) else {
        return;
    };
    if load::find(thread, lookup::loader(thread), class.descriptor).is_ok() {
        return;
    }
    thread.take_exception();

    let mut pending = vec![class];
    let mut seen = HashSet::new();
    while let Some(class) = pending.pop() {
        for &supertype in class.superclass.iter().chain(&class.interfaces) {
            if !seen.insert(supertype) {
                continue;
            }
            if supplements::is_missing(thread, supertype) {
                let name = pretty(supertype);
                notify(&format!(
                    "warning: {name} is missing; an empty one stands in for it"
                ));
                let is_interface = class.superclass != Some(supertype);
                let stand_in = supplements::stand_in(supertype, is_interface);
                supplements::install(thread, supertype, stand_in);
            } else {
                pending.extend(definitions.in_application(supertype));
            }
        }
    }
}
