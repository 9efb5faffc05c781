//! What the fuzz targets share.

use dex_format::text;
use dex_format::unit::{Annotated, CallSiteIdx, ClassIdx, MethodHandleIdx, StringIdx, Unit};

/// Asks a unit for all that it has. Errors are expected; panics, and code that breaks the IR's
/// promises, are findings.
pub fn read_everything(unit: &dyn Unit) {
    let sizes = unit.sizes();
    (0..sizes.strings).for_each(|index| drop(unit.string(StringIdx(index))));
    (0..sizes.method_handles).for_each(|index| drop(unit.method_handle(MethodHandleIdx(index))));
    (0..sizes.call_sites).for_each(|index| drop(unit.call_site(CallSiteIdx(index))));
    for index in (0..sizes.classes).map(ClassIdx) {
        let Ok(class) = unit.class(index) else {
            continue;
        };
        unit.find_class(class.descriptor);
        text::class_header(unit, index, &class).to_string();
        (0..class.fields.len() as u32)
            .for_each(|field| drop(unit.annotations(index, Annotated::Field(field))));
        for (position, method) in class.methods.iter().enumerate() {
            text::method_header(unit, index, &class, position).to_string();
            drop(unit.annotations(
                index,
                Annotated::Parameter {
                    method: position as u32,
                    parameter: 0,
                },
            ));
            let Some((id, Ok(code))) = method.code.map(|id| (id, unit.code(id))) else {
                continue;
            };
            let length = code.insns.len();
            assert!(code.insns.last().is_some_and(|last| !last.falls_through()));
            assert_eq!(code.offsets.len(), length);
            code.insns
                .iter()
                .for_each(|insn| insn.for_each_target(|target| assert!(target.index() < length)));
            assert!(
                code.tries
                    .iter()
                    .flat_map(|block| &*block.handlers)
                    .all(|arm| arm.target.index() < length)
            );
            assert!(
                code.tries
                    .is_sorted_by(|first, second| first.end <= second.start)
            );
            text::ir(unit, &code).to_string();
            unit.line(id, code.offsets[length / 2]);
        }
    }
}
