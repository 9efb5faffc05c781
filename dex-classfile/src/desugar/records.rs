//! `ObjectMethods`: the `toString`, `hashCode` and `equals` of a record.

use dex_format::Primitive;
use dex_format::assembler::{NamedMethod, SizedReg, registers, temporary};
use dex_format::descriptor::parameters;
use dex_format::ir::{BinOp, CmpOp, Cond, Insn, InvokeKind, Num, Pc};
use dex_format::unit::{Constant, FieldIdx, MethodHandleSymbol};

use super::bodies::{BUILDER, EQUALS, SiteBody, append_method, load_text, new_body};
use super::{Replacement, SiteBuilder, bad_arguments};
use crate::Result;
use crate::descriptors::{STRING, SUPPORT};

/// The bootstrap's arguments are the record's class, the components' names, and then a getter for
/// each component.
const FIRST_GETTER: usize = 2;
const MAX_COMPONENTS: usize = 255;

const GET_SIMPLE_NAME: NamedMethod =
    NamedMethod::new("Ljava/lang/Class;", "getSimpleName", "()Ljava/lang/String;");
const BUILDER_TO_STRING: NamedMethod =
    NamedMethod::new(BUILDER, "toString", "()Ljava/lang/String;");
const HASH_CODE: NamedMethod = NamedMethod::new(SUPPORT, "hashCode", "(Ljava/lang/Object;)I");

struct Component {
    field: FieldIdx,
    name: String,
    descriptor: String,
}

pub fn desugar(site: &mut SiteBuilder) -> Result<Replacement> {
    let Constant::Type(record) = site.argument(0)? else {
        return Err(bad_arguments());
    };
    let Constant::String(names) = site.argument(1)? else {
        return Err(bad_arguments());
    };
    let record = record.to_owned();
    let names = String::from_utf16_lossy(&site.pool.string(names)?);
    let components = components(site, &names)?;
    let mut code = new_body(site.pool, site.signature, true, 2)?;
    match (site.name, parameters(site.signature).count()) {
        ("toString", 1) => to_string(&mut code, &record, &components),
        ("hashCode", 1) => hash_code(&mut code, &components),
        ("equals", 2) => equals(&mut code, &record, &components),
        _ => return Err(bad_arguments()),
    }
    let code = code.finish();
    site.finish_as_static(code)
}

/// The components, whose `names` have semicolons between them.
fn components(site: &SiteBuilder, names: &str) -> Result<Vec<Component>> {
    let mut names = names.split(';');
    let mut components = Vec::new();
    for index in (FIRST_GETTER..site.arguments.len()).take(MAX_COMPONENTS) {
        let Constant::MethodHandle(handle) = site.argument(index)? else {
            return Err(bad_arguments());
        };
        let MethodHandleSymbol::InstanceGet(field) = site.pool.method_handle(handle)? else {
            return Err(bad_arguments());
        };
        components.push(Component {
            field,
            name: names.next().unwrap_or_default().into(),
            descriptor: site.pool.field(field)?.descriptor.into(),
        });
    }
    Ok(components)
}

fn to_string(code: &mut SiteBody, record: &str, components: &[Component]) {
    let this = code.arguments[0].reg;
    let scratch = temporary(1);
    let builder = code.new_instance(BUILDER, temporary(0));
    let append = |code: &mut SiteBody, value: SizedReg, descriptor: &str| {
        let method = append_method(code.pool, descriptor);
        code.emit(Insn::Invoke {
            kind: InvokeKind::Virtual,
            method,
            args: registers(&[builder, value]),
        });
    };
    code.construct(BUILDER, "()V", &[builder]);
    let class = code.class(record, scratch);
    let name = code.call(InvokeKind::Virtual, GET_SIMPLE_NAME, &[class], scratch);
    append(code, name, STRING);
    for (index, component) in components.iter().enumerate() {
        let separator = if index == 0 { "[" } else { ", " };
        let label = load_text(code, &[separator, &component.name, "="].concat(), scratch);
        append(code, label, STRING);
        let value = code.get(this, component.field, &component.descriptor, scratch);
        append(code, value, &component.descriptor);
    }
    let end = load_text(
        code,
        if components.is_empty() { "[]" } else { "]" },
        scratch,
    );
    append(code, end, STRING);
    let text = code.call(InvokeKind::Virtual, BUILDER_TO_STRING, &[builder], scratch);
    code.leave(text);
}

fn hash_code(code: &mut SiteBody, components: &[Component]) {
    let this = code.arguments[0].reg;
    let scratch = temporary(1);
    let hash = code.int(0, temporary(0));
    for component in components {
        let descriptor = component.descriptor.as_str();
        let value = code.get(this, component.field, descriptor, scratch);
        let is_its_own_hash = matches!(descriptor, "B" | "C" | "S" | "I");
        if !is_its_own_hash {
            let signature = format!("({descriptor})I");
            let method = match Primitive::of(descriptor) {
                Some(primitive) => NamedMethod::new(primitive.box_class, "hashCode", &signature),
                None => HASH_CODE,
            };
            code.call(InvokeKind::Static, method, &[value], scratch);
        }
        code.emit(Insn::BinaryLit {
            op: BinOp::Mul,
            dst: hash.reg,
            a: hash.reg,
            literal: 31,
        });
        code.emit(Insn::Binary {
            op: BinOp::Add,
            ty: Num::Int,
            dst: hash.reg,
            a: hash.reg,
            b: scratch,
        });
    }
    code.leave(hash);
}

fn equals(code: &mut SiteBody, record: &str, components: &[Component]) {
    let other = code.arguments[1].reg;
    let answer = temporary(0);
    code.instance_of(other, record, answer);
    let mut differences = vec![code.branch_zero(Cond::Eq, answer)];
    code.cast(other, "", record);
    for component in components {
        differences.push(branch_if_different(code, component));
    }
    let same = code.int(1, answer);
    code.leave(same);
    for branch in differences {
        code.bind(branch);
    }
    let different = code.int(0, answer);
    code.leave(different);
}

/// Compares one component of the two arguments, and returns the branch taken if they differ.
fn branch_if_different(code: &mut SiteBody, component: &Component) -> Pc {
    let this = code.arguments[0].reg;
    let other = code.arguments[1].reg;
    let descriptor = component.descriptor.as_str();
    let a = temporary(0);
    let b = temporary(1);
    let pair = [
        code.get(this, component.field, descriptor, a),
        code.get(other, component.field, descriptor, b),
    ];
    match Primitive::of(descriptor) {
        Some(_) if descriptor == "J" => {
            code.emit(Insn::Cmp {
                op: CmpOp::Long,
                dst: a,
                a,
                b,
            });
            code.branch_zero(Cond::Ne, a)
        }
        Some(primitive) if matches!(descriptor, "F" | "D") => {
            let signature = format!("({descriptor}{descriptor})I");
            let compare = NamedMethod::new(primitive.box_class, "compare", &signature);
            code.call(InvokeKind::Static, compare, &pair, a);
            code.branch_zero(Cond::Ne, a)
        }
        Some(_) => code.branch(Cond::Ne, a, b),
        None => {
            code.call(InvokeKind::Static, EQUALS, &pair, a);
            code.branch_zero(Cond::Eq, a)
        }
    }
}
