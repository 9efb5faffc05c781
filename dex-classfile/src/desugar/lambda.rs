//! `LambdaMetafactory`: a class that holds the captured values and forwards the interface's method.

use dex_format::descriptor::{parameters, return_type};
use dex_format::ir::{Access, Insn, InvokeKind, Width};
use dex_format::unit::{Constant, FieldIdx, MethodHandleRef, MethodIdx, flags};

use super::assembler::{Assembler, Operand, registers, temporary};
use super::{Builder, Site, bad_arguments};
use crate::Result;
use crate::descriptors::{self, OBJECT, STRING, internal_name};

const IS_SERIALIZABLE: i32 = 1;
const HAS_MARKERS: i32 = 2;
const HAS_BRIDGES: i32 = 4;

/// The method that a lambda calls.
struct Target {
    index: MethodIdx,
    kind: InvokeKind,
    /// The kind as a class file numbers it.
    reference_kind: i32,
    class: String,
    name: String,
    signature: String,
}

struct Lambda<'a> {
    target: Target,
    /// The interface method's signature after erasure, and as the lambda's types make it.
    erased: String,
    instantiated: String,
    captures: Vec<(FieldIdx, &'a str)>,
}

pub fn desugar(site: &mut Builder) -> Result<Site> {
    let interface = return_type(site.signature);
    if !interface.starts_with('L') {
        return Err(bad_arguments());
    }
    site.class.interfaces.push(interface.into());
    let signature = site.signature;
    let capture = |(index, descriptor)| {
        (
            site.add_field(
                format!("arg${index}"),
                descriptor,
                flags::PRIVATE | flags::FINAL,
            ),
            descriptor,
        )
    };
    let captures = (1..).zip(parameters(signature)).map(capture).collect();
    let lambda = Lambda {
        target: target(site)?,
        erased: method_type(site, 0)?,
        instantiated: method_type(site, 2)?,
        captures,
    };

    let mut signatures = vec![lambda.erased.clone()];
    let options = if site.arguments.len() > 3 {
        int(site, 3)?
    } else {
        0
    };
    let mut next = 4;
    if options & HAS_MARKERS != 0 {
        for index in counted(site, &mut next)? {
            let Constant::Type(marker) = site.argument(index)? else {
                return Err(bad_arguments());
            };
            let marker = marker.to_owned();
            add_once(&mut site.class.interfaces, marker);
        }
    }
    if options & HAS_BRIDGES != 0 {
        for index in counted(site, &mut next)? {
            add_once(&mut signatures, method_type(site, index)?);
        }
    }
    for signature in &signatures {
        lambda.add_forwarder(site, signature)?;
    }
    if options & IS_SERIALIZABLE != 0 {
        add_once(&mut site.class.interfaces, "Ljava/io/Serializable;".into());
        lambda.add_write_replace(site)?;
    }
    lambda.add_construction(site)
}

fn add_once(list: &mut Vec<String>, item: String) {
    if !list.contains(&item) {
        list.push(item);
    }
}

fn int(site: &Builder, index: usize) -> Result<i32> {
    if let Constant::Int(value) = site.argument(index)? {
        Ok(value)
    } else {
        Err(bad_arguments())
    }
}

/// The positions of the arguments counted by the one at `next`, which moves past them.
fn counted(site: &Builder, next: &mut usize) -> Result<std::ops::Range<usize>> {
    let start = *next + 1;
    *next = start + usize::from(u8::try_from(int(site, *next)?).map_err(|_| bad_arguments())?);
    Ok(start..*next)
}

fn method_type(site: &Builder, index: usize) -> Result<String> {
    let Constant::MethodType(proto) = site.argument(index)? else {
        return Err(bad_arguments());
    };
    Ok(site.pool.signature(proto)?.into())
}

fn target(site: &Builder) -> Result<Target> {
    let Constant::MethodHandle(handle) = site.argument(1)? else {
        return Err(bad_arguments());
    };
    let (index, kind, reference_kind) = match site.pool.method_handle(handle)? {
        MethodHandleRef::InvokeInstance(method) => (method, InvokeKind::Virtual, 5),
        MethodHandleRef::InvokeStatic(method) => (method, InvokeKind::Static, 6),
        MethodHandleRef::InvokeDirect(method) => (method, InvokeKind::Direct, 7),
        MethodHandleRef::InvokeConstructor(method) => (method, InvokeKind::Direct, 8),
        MethodHandleRef::InvokeInterface(method) => (method, InvokeKind::Interface, 9),
        _ => return Err(bad_arguments()),
    };
    let method = site.pool.method_as_called(index)?;
    descriptors::argument_registers(method.signature, true)?;
    let class = site.pool.type_descriptor(method.class)?.into();
    Ok(Target {
        index,
        kind,
        reference_kind,
        class,
        name: method.name.into(),
        signature: method.signature.into(),
    })
}

impl Lambda<'_> {
    fn add_forwarder(&self, site: &mut Builder, signature: &str) -> Result<()> {
        let target = &self.target;
        let is_constructor = target.name == "<init>";
        let receiver =
            (target.kind != InvokeKind::Static && !is_constructor).then_some(&*target.class);
        let wanted: Vec<&str> = receiver
            .into_iter()
            .chain(parameters(&target.signature))
            .collect();
        let count = parameters(signature).count();
        if wanted.len() != self.captures.len() + count
            || parameters(&self.instantiated).count() != count
        {
            return Err(bad_arguments());
        }

        let mut code = Assembler::new(site.pool, signature, false, wanted.len() + 1)?;
        let (this, result) = (code.arguments[0].0, temporary(wanted.len()));
        let mut args = Vec::with_capacity(wanted.len() + 1);
        for (index, &(field, descriptor)) in self.captures.iter().enumerate() {
            args.push(code.get(this, field, descriptor, temporary(index)));
        }
        for (position, (erased, actual)) in parameters(signature)
            .zip(parameters(&self.instantiated))
            .enumerate()
        {
            let index = args.len();
            let value = code.convert(
                code.arguments[position + 1],
                erased,
                actual,
                temporary(index),
            )?;
            args.push(code.convert(value, actual, wanted[index], temporary(index))?);
        }
        if is_constructor {
            args.insert(0, code.new_instance(&target.class, result));
        }
        let args = registers(&args);
        let polymorphic = code
            .pool
            .polymorphic_proto(target.index, &code.pool.method(target.index)?)?;
        code.emit(match polymorphic {
            Some(proto) => Insn::InvokePolymorphic {
                method: target.index,
                proto,
                args,
            },
            None => Insn::Invoke {
                kind: target.kind,
                method: target.index,
                args,
            },
        });
        match return_type(signature) {
            "V" => code.emit(Insn::ReturnVoid),
            returned => {
                let produced = if is_constructor {
                    &target.class
                } else {
                    return_type(&target.signature)
                };
                let value = if is_constructor {
                    Operand(result, Width::Object)
                } else {
                    code.result(produced, result)
                };
                let value = code.convert(value, produced, returned, result)?;
                code.leave(value);
            }
        }
        let code = code.finish();
        site.add_method(site.name, signature, flags::PUBLIC, code)
    }

    /// Adds the constructor and, if nothing is captured, the one instance.
    fn add_construction(&self, site: &mut Builder) -> Result<Site> {
        let signature = [
            &site.signature[..site.signature.len() - return_type(site.signature).len()],
            "V",
        ]
        .concat();
        let mut code = Assembler::new(site.pool, &signature, false, 0)?;
        let this = code.arguments[0];
        code.invoke(InvokeKind::Direct, OBJECT, "<init>", "()V", &[this]);
        for (index, &(field, descriptor)) in self.captures.iter().enumerate() {
            let (access, src) = (descriptors::access(descriptor), code.arguments[index + 1].0);
            code.emit(Insn::InstancePut {
                access,
                src,
                object: this.0,
                field,
            });
        }
        code.emit(Insn::ReturnVoid);
        let code = code.finish();
        site.add_method("<init>", &signature, flags::CONSTRUCTOR, code)?;
        let class = site.class.descriptor.clone();
        if !self.captures.is_empty() {
            return Ok(Site::New(
                site.pool.add_type(&class),
                site.pool.add_method(&class, "<init>", &signature),
            ));
        }

        let field = site.add_field("INSTANCE".into(), &class, flags::STATIC | flags::FINAL);
        let mut code = Assembler::new(site.pool, "()V", true, 1)?;
        let instance = code.new_instance(&class, temporary(0));
        code.invoke(InvokeKind::Direct, &class, "<init>", "()V", &[instance]);
        code.emit(Insn::StaticPut {
            access: Access::Object,
            src: instance.0,
            field,
        });
        code.emit(Insn::ReturnVoid);
        let code = code.finish();
        site.add_method("<clinit>", "()V", flags::STATIC | flags::CONSTRUCTOR, code)?;
        Ok(Site::Singleton(field))
    }

    /// Adds the method that serializes the lambda as a `SerializedLambda`.
    fn add_write_replace(&self, site: &mut Builder) -> Result<()> {
        const SIGNATURE: &str = "()Ljava/lang/Object;";
        const SERIALIZED: &str = "Ljava/lang/invoke/SerializedLambda;";
        let target = &self.target;
        let mut code = Assembler::new(site.pool, SIGNATURE, false, 11)?;
        let (this, array) = (code.arguments[0].0, temporary(10));
        let length = code.int(self.captures.len() as i32, temporary(0)).0;
        let ty = code.pool.add_type("[Ljava/lang/Object;");
        code.emit(Insn::NewArray {
            dst: array,
            length,
            ty,
        });
        for (index, &(field, descriptor)) in (0..).zip(&self.captures) {
            let value = code.get(this, field, descriptor, temporary(0));
            let src = code.convert(value, descriptor, OBJECT, temporary(0))?.0;
            let index = code.int(index, temporary(1)).0;
            code.emit(Insn::ArrayPut {
                access: Access::Object,
                src,
                array,
                index,
            });
        }
        let args = [
            code.new_instance(SERIALIZED, temporary(0)),
            code.class(site.host, temporary(1)),
            code.string(internal_name(return_type(site.signature)), temporary(2)),
            code.string(site.name, temporary(3)),
            code.string(&self.erased, temporary(4)),
            code.int(target.reference_kind, temporary(5)),
            code.string(internal_name(&target.class), temporary(6)),
            code.string(&target.name, temporary(7)),
            code.string(&target.signature, temporary(8)),
            code.string(&self.instantiated, temporary(9)),
            Operand(array, Width::Object),
        ];
        let constructor = format!(
            "(Ljava/lang/Class;{}I{}[{OBJECT})V",
            STRING.repeat(3),
            STRING.repeat(4)
        );
        code.invoke(
            InvokeKind::Direct,
            SERIALIZED,
            "<init>",
            &constructor,
            &args,
        );
        code.leave(args[0]);
        let code = code.finish();
        site.add_method(
            "writeReplace",
            SIGNATURE,
            flags::PRIVATE | flags::FINAL,
            code,
        )
    }
}
