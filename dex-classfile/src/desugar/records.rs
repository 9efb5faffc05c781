//! `ObjectMethods`: the `toString`, `hashCode` and `equals` of a record.

use dex_format::descriptor::parameters;
use dex_format::ir::{BinOp, CmpOp, Cond, Insn, InvokeKind, Num};
use dex_format::unit::{Constant, FieldIdx, MethodHandleRef};

use super::assembler::{Assembler, BUILDER, Operand, append_method, box_of, registers, temporary};
use super::{Builder, Site, bad_arguments};
use crate::Result;
use crate::descriptors::{STRING, SUPPORT};

struct Component {
    field: FieldIdx,
    name: String,
    descriptor: String,
}

pub fn desugar(site: &mut Builder) -> Result<Site> {
    let (Constant::Type(record), Constant::String(names)) = (site.argument(0)?, site.argument(1)?)
    else {
        return Err(bad_arguments());
    };
    let record = record.to_owned();
    let names = String::from_utf16_lossy(&site.pool.string(names)?);
    let component = |(index, name): (usize, &str)| {
        let Constant::MethodHandle(handle) = site.argument(index)? else {
            return Err(bad_arguments());
        };
        let MethodHandleRef::InstanceGet(field) = site.pool.method_handle(handle)? else {
            return Err(bad_arguments());
        };
        Ok(Component {
            field,
            name: name.into(),
            descriptor: site.pool.field(field)?.descriptor.into(),
        })
    };
    let names = names.split(';').chain(std::iter::repeat(""));
    let components = (2..site.arguments.len().min(257))
        .zip(names)
        .map(component)
        .collect::<Result<Vec<_>>>()?;
    let mut code = Assembler::new(site.pool, site.signature, true, 2)?;
    match (site.name, parameters(site.signature).count()) {
        ("toString", 1) => to_string(&mut code, &record, &components),
        ("hashCode", 1) => hash_code(&mut code, &components),
        ("equals", 2) => equals(&mut code, &record, &components),
        _ => return Err(bad_arguments()),
    }
    let code = code.finish();
    site.finish_as_static(code)
}

fn to_string(code: &mut Assembler, record: &str, components: &[Component]) {
    let (this, scratch) = (code.arguments[0].0, temporary(1));
    let builder = code.new_instance(BUILDER, temporary(0));
    let append = |code: &mut Assembler, value: Operand, descriptor: &str| {
        let method = append_method(code.pool, descriptor);
        code.emit(Insn::Invoke {
            kind: InvokeKind::Virtual,
            method,
            args: registers(&[builder, value]),
        });
    };
    code.invoke(InvokeKind::Direct, BUILDER, "<init>", "()V", &[builder]);
    let class = code.class(record, scratch);
    let simple_name = ["Ljava/lang/Class;", "getSimpleName", "()Ljava/lang/String;"];
    let name = code.call(InvokeKind::Virtual, simple_name, &[class], scratch);
    append(code, name, STRING);
    for (
        index,
        Component {
            field,
            name,
            descriptor,
        },
    ) in components.iter().enumerate()
    {
        let label = code.string(
            &[if index == 0 { "[" } else { ", " }, name, "="].concat(),
            scratch,
        );
        append(code, label, STRING);
        let value = code.get(this, *field, descriptor, scratch);
        append(code, value, descriptor);
    }
    let end = code.string(if components.is_empty() { "[]" } else { "]" }, scratch);
    append(code, end, STRING);
    let text = code.call(
        InvokeKind::Virtual,
        [BUILDER, "toString", "()Ljava/lang/String;"],
        &[builder],
        scratch,
    );
    code.leave(text);
}

fn hash_code(code: &mut Assembler, components: &[Component]) {
    let (this, scratch) = (code.arguments[0].0, temporary(1));
    let hash = code.int(0, temporary(0));
    for Component {
        field, descriptor, ..
    } in components
    {
        let value = code.get(this, *field, descriptor, scratch);
        if !matches!(descriptor.as_str(), "B" | "C" | "S" | "I") {
            let signature = format!("({descriptor})I");
            let method = box_of(descriptor)
                .map_or([SUPPORT, "hashCode", "(Ljava/lang/Object;)I"], |class| {
                    [class, "hashCode", &signature]
                });
            code.call(InvokeKind::Static, method, &[value], scratch);
        }
        code.emit(Insn::BinaryLit {
            op: BinOp::Mul,
            dst: hash.0,
            a: hash.0,
            literal: 31,
        });
        code.emit(Insn::Binary {
            op: BinOp::Add,
            ty: Num::Int,
            dst: hash.0,
            a: hash.0,
            b: scratch,
        });
    }
    code.leave(hash);
}

fn equals(code: &mut Assembler, record: &str, components: &[Component]) {
    const EQUALS: [&str; 3] = [SUPPORT, "equals", "(Ljava/lang/Object;Ljava/lang/Object;)Z"];
    let (this, other, a, b) = (
        code.arguments[0].0,
        code.arguments[1].0,
        temporary(0),
        temporary(1),
    );
    code.instance_of(other, record, a);
    let mut differences = vec![code.branch(Cond::Eq, a, None)];
    code.cast(other, "", record);
    for Component {
        field, descriptor, ..
    } in components
    {
        let pair = [
            code.get(this, *field, descriptor, a),
            code.get(other, *field, descriptor, b),
        ];
        differences.push(match (descriptor.as_str(), box_of(descriptor)) {
            ("J", _) => {
                code.emit(Insn::Cmp {
                    op: CmpOp::Long,
                    dst: a,
                    a,
                    b,
                });
                code.branch(Cond::Ne, a, None)
            }
            ("F" | "D", Some(class)) => {
                code.call(
                    InvokeKind::Static,
                    [class, "compare", &format!("({descriptor}{descriptor})I")],
                    &pair,
                    a,
                );
                code.branch(Cond::Ne, a, None)
            }
            (_, Some(_)) => code.branch(Cond::Ne, a, Some(b)),
            (_, None) => {
                code.call(InvokeKind::Static, EQUALS, &pair, a);
                code.branch(Cond::Eq, a, None)
            }
        });
    }
    let same = code.int(1, a);
    code.leave(same);
    differences.into_iter().for_each(|branch| code.bind(branch));
    let different = code.int(0, a);
    code.leave(different);
}
