//! The tables against the `native` declarations of the built-in core.

use std::collections::BTreeMap;
use std::sync::Arc;

use dex_format::DexFile;
use dex_format::unit::{ClassIdx, Unit, flags};

use super::{entries, find, is_key_for};
use crate::class::patch;
use crate::natives::{AREAS, direct, reflect};

struct Declaration {
    name: String,
    signature: String,
}

/// Every class of the core and the fallback, named with slashes, and the natives that it declares.
fn declarations() -> BTreeMap<String, Vec<Declaration>> {
    let mut classes = BTreeMap::new();
    for bytes in [dex_core::CORE, dex_core::FALLBACK] {
        let file = DexFile::parse(Arc::new(bytes)).unwrap();
        for index in 0..file.sizes().classes {
            let class = file.class(ClassIdx(index)).unwrap();
            let mut natives = Vec::new();
            // The natives of a patch are the members of its JDK class.
            let is_patch = patch::target_of(class.descriptor).is_some();
            for method in &class.methods {
                if method.flags & flags::NATIVE != 0 && !is_patch {
                    natives.push(Declaration {
                        name: method.name.into(),
                        signature: method.signature.into(),
                    });
                }
            }
            let name = &class.descriptor[1..class.descriptor.len() - 1];
            classes.insert(name.to_owned(), natives);
        }
    }
    classes
}

#[test]
fn every_native_of_the_core_has_a_function() {
    let declarations = declarations();
    assert!(!declarations["java/lang/Object"].is_empty());
    let mut unbound = Vec::new();
    for (class, natives) in &declarations {
        for Declaration { name, signature } in natives {
            if find(&format!("L{class};"), name, signature).is_none() {
                unbound.push(format!("{class}.{name}{signature}"));
            }
        }
    }
    assert!(unbound.is_empty(), "no table has {unbound:#?}");
}

/// An entry that also names a class of the JDK may be there for that class, and is not judged.
#[test]
fn every_function_for_the_core_is_declared_there() {
    let declarations = declarations();
    let mut unused = Vec::new();
    for (classes, methods) in entries() {
        let in_core: Option<Vec<_>> = classes
            .split('|')
            .map(|class| declarations.get(class))
            .collect();
        let Some(in_core) = in_core else { continue };
        for key in methods.iter().flat_map(|(keys, _)| keys.split('|')) {
            let mut natives = in_core.iter().copied().flatten();
            if !natives.any(|native| is_key_for(key, &native.name, &native.signature)) {
                unused.push(format!("{classes}.{key}"));
            }
        }
    }
    assert!(unused.is_empty(), "the core does not declare {unused:#?}");
}

/// Otherwise a class that was renamed would pass for one of the JDK's in the test above.
#[test]
fn only_the_tables_for_the_jdk_name_classes_outside_the_core() {
    let declarations = declarations();
    for table in AREAS.iter().chain(reflect::AREAS) {
        for class in table.iter().flat_map(|(classes, _)| classes.split('|')) {
            assert!(declarations.contains_key(class), "the core lacks {class}");
        }
    }
}

#[test]
fn every_direct_native_of_the_core_is_declared_with_few_parameters() {
    let declarations = declarations();
    let mut checked = 0;
    for &(class, methods) in direct::CLASSES {
        // The others are classes of the JDK.
        let Some(natives) = declarations.get(class) else {
            continue;
        };
        for &(key, _) in methods {
            let native = natives
                .iter()
                .find(|native| is_key_for(key, &native.name, &native.signature));
            let native = native.unwrap_or_else(|| panic!("the core lacks {class}.{key}"));
            let parameters = dex_format::descriptor::parameters(&native.signature);
            assert!(parameters.count() <= direct::PARAMETERS, "{class}.{key}");
            checked += 1;
        }
    }
    assert!(checked > 0);
}
