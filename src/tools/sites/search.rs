//! Finding the instructions that call a method.

use std::collections::HashSet;
use std::sync::Arc;

use dex_format::descriptor::pretty;
use dex_format::ir::{Code, Insn, Pc};
use dex_format::text::method_name;
use dex_format::unit::{ClassDef, ClassIdx, FieldDef, FieldIdx, MethodDef, MethodIdx, Unit, flags};
use dex_runtime::Thread;
use dex_runtime::execution::apparent::ApparentFrame;

use super::{FoundCall, WantedMethod, constants};
use crate::tools::program::class_indices;
use crate::tools::{Caller, Notify};
use crate::{Result, lookup};

pub(super) fn sites(
    caller: &mut Caller,
    callee: &Arc<WantedMethod>,
    progress: &mut dyn FnMut(usize),
) -> Result<Vec<FoundCall>> {
    let units = caller.program.units()?;
    let mut sites = Vec::new();
    let mut seen = HashSet::new();
    for unit in &units {
        let resolve = |thread: &Thread| Ok(references(thread, &**unit, callee));
        let search = UnitSearch {
            all_units: &units,
            unit,
            callee,
            references: caller.vm.enter_within(None, resolve)?,
            notify: caller.setup.notify,
        };
        for index in class_indices(&**unit) {
            let Ok(descriptor) = unit.class_descriptor(index) else {
                continue;
            };
            // Only the first definition of a class can run.
            let is_first = seen.insert(descriptor);
            progress(seen.len());
            if is_first && !search.references.is_empty() {
                sites.extend(search.in_class(index, descriptor));
            }
        }
    }
    Ok(sites)
}

/// The entries of a unit's pool that resolve to the callee, whether they name its class or one that
/// inherits it.
fn references(thread: &Thread, unit: &dyn Unit, callee: &WantedMethod) -> HashSet<MethodIdx> {
    let mut references = HashSet::new();
    for index in (0..unit.sizes().methods).map(MethodIdx) {
        if let Ok(named) = unit.method(index)
            && named.name == callee.name
            && named.signature == callee.signature
            && let Ok(descriptor) = unit.type_descriptor(named.class)
            && let Some(class) = lookup::usable_class(thread, descriptor)
            && let Some(method) = class.find_method(named.name, named.signature)
            && method.to_string() == callee.full_name
        {
            references.insert(index);
        }
    }
    references
}

/// The search of one unit.
struct UnitSearch<'a> {
    all_units: &'a [Arc<dyn Unit>],
    unit: &'a Arc<dyn Unit>,
    callee: &'a Arc<WantedMethod>,
    references: HashSet<MethodIdx>,
    notify: Notify,
}

impl UnitSearch<'_> {
    fn in_class(&self, index: ClassIdx, descriptor: &str) -> Vec<FoundCall> {
        let warn = |what: &str, error| {
            (self.notify)(&format!("warning: {what} was not searched: {error}"));
        };
        let class = match self.unit.class(index) {
            Ok(class) => class,
            Err(error) => {
                warn(descriptor, error);
                return Vec::new();
            }
        };
        let mut sites = Vec::new();
        for method in &class.methods {
            let Some(id) = method.code else { continue };
            match self.unit.code(id) {
                Ok(code) => sites.extend(self.in_method(&class, method, &code)),
                Err(error) => warn(&format!("{descriptor}->{}", method.name), error),
            }
        }
        sites
    }

    fn in_method(&self, class: &ClassDef, method: &MethodDef, code: &Code) -> Vec<FoundCall> {
        let mut calls = Vec::new();
        for (pc, insn) in (0..).zip(&code.insns) {
            if let Insn::Invoke { method, .. } = insn
                && self.references.contains(method)
            {
                calls.push(Pc(pc));
            }
        }
        if calls.is_empty() {
            return Vec::new();
        }
        let is_fixed = |field| self.is_fixed(field, class, method);
        let arguments = constants::at_calls(&**self.unit, code, &calls, &is_fixed);

        let mut sites = Vec::new();
        for (pc, arguments) in calls.iter().zip(arguments) {
            let offset = code.offsets[pc.index()];
            let frame = ApparentFrame {
                class: pretty(class.descriptor),
                method: method.name.into(),
                file: class.source_file.map(str::to_owned),
                line: method.code.and_then(|id| self.unit.line(id, offset)),
            };
            sites.push(FoundCall {
                caller: method_name(class.descriptor, method.name, method.signature).to_string(),
                offset,
                frame,
                unit: self.unit.clone(),
                callee: self.callee.clone(),
                arguments,
            });
        }
        sites
    }

    /// Whether a static field keeps one value while `method`, of `class`, runs.
    fn is_fixed(&self, index: FieldIdx, class: &ClassDef, method: &MethodDef) -> bool {
        let Ok(field) = self.unit.field(index) else {
            return false;
        };
        let Ok(owner) = self.unit.type_descriptor(field.class) else {
            return false;
        };
        // An array's elements can change whatever the field says, and an initialiser sees fields
        // before they are set.
        let is_being_set = method.name == "<clinit>" && owner == class.descriptor;
        if field.descriptor.starts_with('[') || is_being_set {
            return false;
        }
        let mut units = self.all_units.iter();
        let Some(definition) = units.find_map(|unit| unit.class(unit.find_class(owner)?).ok())
        else {
            return false;
        };
        definition.fields.iter().any(|declared: &FieldDef| {
            let is_named = declared.name == field.name && declared.descriptor == field.descriptor;
            is_named && declared.flags & flags::FINAL != 0
        })
    }
}
