//! Members that the host adds to Android's classes. The core has only a part of most of them, and
//! a stub may name any of the rest.

use dex_format::unit::{ClassDef, FieldDef, MethodDef, flags};
use parking_lot::Mutex;

use super::{Class, LoaderRef};
use crate::Vm;

const FRAMEWORK: &str = "Landroid/";

/// A member that a class lacks.
#[derive(Clone, Copy, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Addition<'a> {
    /// It is `native`, for the host to supply.
    Method {
        name: &'a str,
        signature: &'a str,
        is_static: bool,
    },
    StaticField {
        name: &'a str,
        descriptor: &'a str,
    },
}

/// The additions of one VM, each with the descriptor of its class.
#[derive(Default)]
pub struct Additions(Mutex<Vec<(String, Addition<'static>)>>);

impl Additions {
    /// Adds a member to one of Android's classes, unless that has it or is already loaded.
    pub fn add(&self, vm: &'static Vm, class: &str, addition: Addition) {
        let keep = |text: &str| vm.arena.keep_str(text.to_owned());
        let kept = match addition {
            Addition::Method {
                name,
                signature,
                is_static,
            } => Addition::Method {
                name: keep(name),
                signature: keep(signature),
                is_static,
            },
            Addition::StaticField { name, descriptor } => Addition::StaticField {
                name: keep(name),
                descriptor: keep(descriptor),
            },
        };
        self.0.lock().push((class.into(), kept));
    }

    /// They go after the class's own members, whose positions its unit relies on.
    pub(super) fn apply(&self, loader: LoaderRef, class: &mut ClassDef<'static>) {
        if !loader.is_boot() || !class.descriptor.starts_with(FRAMEWORK) {
            return;
        }
        for (descriptor, addition) in self.0.lock().iter() {
            if descriptor == class.descriptor {
                addition.add_to(class);
            }
        }
    }
}

impl Addition<'static> {
    fn add_to(self, class: &mut ClassDef<'static>) {
        match self {
            Addition::Method {
                name,
                signature,
                is_static,
            } => {
                let is_same = |own: &MethodDef| own.name == name && own.signature == signature;
                if name.starts_with('<') || class.methods.iter().any(is_same) {
                    return;
                }
                let kind = if is_static { flags::STATIC } else { 0 };
                class.methods.push(MethodDef {
                    name,
                    signature,
                    flags: flags::PUBLIC | flags::NATIVE | kind,
                    code: None,
                });
            }
            Addition::StaticField { name, descriptor } => {
                if class.fields.iter().all(|own| own.name != name) {
                    class.fields.push(FieldDef {
                        name,
                        descriptor,
                        flags: flags::PUBLIC | flags::STATIC | flags::FINAL,
                        initial: None,
                    });
                }
            }
        }
    }
}

impl Class {
    /// Whether it is one of the core's `android.*` classes. The VM relies on nothing that they do.
    pub fn is_framework(&self) -> bool {
        self.is_library() && self.descriptor.starts_with(FRAMEWORK)
    }
}
