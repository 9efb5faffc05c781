//! The class of a lambda that `LambdaMetafactory` is asked for. It holds the captured values, and
//! hands them and its arguments to the code of a method handle, which is its `data`.

use dex_format::assembler::temporary;
use dex_format::descriptor::parameters;
use dex_format::ir::{Access, Insn, Reg};
use dex_format::unit::{FieldIdx, flags};

use super::invoker;
use crate::generated::bodies::{self, SyntheticBody, letter_of};
use crate::generated::{OBJECT, Synthetic};
use crate::{ClassRef, JResult, Local, Thread};

pub(crate) struct Lambda {
    /// The class that it is defined beside.
    pub host: ClassRef,
    pub interfaces: Vec<&'static str>,
    /// The name of its methods, and the signature of each.
    pub name: String,
    pub signatures: Vec<String>,
    /// The signature of its constructor, which takes the captured values.
    pub constructor: String,
}

impl Lambda {
    pub fn define(&self, thread: &Thread, invoker: &Local) -> JResult<ClassRef> {
        let stem = self.host.descriptor.trim_end_matches(';');
        // The second sign keeps it apart from the lambdas of a class file.
        let name = format!("{stem}$$Lambda$${};", thread.vm.next_serial());
        let class_flags = flags::FINAL | flags::SYNTHETIC;
        let mut unit = Synthetic::new(name, class_flags, OBJECT, &self.interfaces);
        let declare = |descriptor| (unit.declare_field(descriptor), descriptor);
        let captures: Vec<(FieldIdx, &str)> = parameters(&self.constructor).map(declare).collect();

        let constructor_flags = flags::PRIVATE | flags::CONSTRUCTOR;
        unit.define_method("<init>", &self.constructor, constructor_flags, |code| {
            write_constructor(code, &captures)
        });
        for signature in &self.signatures {
            let mut code = SyntheticBody::new(&mut unit, signature, false, 1 + captures.len());
            write_method(&mut code, &captures);
            let code = code.finish();
            unit.add_code(&self.name, signature, flags::PUBLIC, code);
        }
        unit.define(thread, self.host.loader, invoker)
    }
}

fn write_constructor(code: &mut SyntheticBody, captures: &[(FieldIdx, &str)]) {
    let this = code.arguments[0];
    code.construct(OBJECT, "()V", &[this]);
    for (position, &(field, descriptor)) in captures.iter().enumerate() {
        code.emit(Insn::InstancePut {
            access: Access::of(descriptor),
            src: code.arguments[1 + position].reg,
            object: this.reg,
            field,
        });
    }
    code.emit(Insn::ReturnVoid);
}

fn write_method(code: &mut SyntheticBody, captures: &[(FieldIdx, &str)]) {
    let this = code.arguments[0].reg;
    let mut args = vec![bodies::load_data(code, Reg(0))];
    let mut letters = String::new();
    for &(field, descriptor) in captures {
        args.push(code.get(this, field, descriptor, temporary(args.len())));
        letters.push(letter_of(descriptor));
    }
    args.extend_from_slice(&code.arguments[1..]);
    letters += &invoker::letters(code.signature);
    invoker::call_and_leave(code, &letters, &args);
}
