//! `LambdaMetafactory`: a class that holds the captured values and forwards the interface's method.

use dex_format::assembler::{SizedReg, registers, temporary};
use dex_format::descriptor::{parameters, return_type};
use dex_format::ir::{Access, Insn, InvokeKind};
use dex_format::unit::{Constant, FieldIdx, MethodHandleSymbol, MethodIdx, flags};

use super::bodies::{SiteBody, load_text, new_body};
use super::{Replacement, SiteBuilder, bad_arguments};
use crate::Result;
use crate::descriptors::{self, OBJECT, STRING, internal_name};

// The positions of the bootstrap's arguments. Only `altMetafactory` has options.
const ERASED_TYPE: usize = 0;
const IMPLEMENTATION: usize = 1;
const INSTANTIATED_TYPE: usize = 2;
const OPTIONS: usize = 3;

// The bits of the options.
const IS_SERIALIZABLE: i32 = 1;
const HAS_MARKERS: i32 = 2;
const HAS_BRIDGES: i32 = 4;

/// The method that a lambda calls.
struct LambdaTarget {
    index: MethodIdx,
    kind: InvokeKind,
    /// The kind as a class file numbers it.
    reference_kind: i32,
    class: String,
    name: String,
    signature: String,
}

/// A value that a lambda captures, and the field that holds it.
struct CapturedField<'a> {
    field: FieldIdx,
    descriptor: &'a str,
}

struct Lambda<'a> {
    target: LambdaTarget,
    /// The interface method's signature after erasure, and as the lambda's types make it.
    erased: String,
    instantiated: String,
    captures: Vec<CapturedField<'a>>,
}

pub fn desugar(site: &mut SiteBuilder) -> Result<Replacement> {
    let interface = return_type(site.signature);
    if !interface.starts_with('L') {
        return Err(bad_arguments());
    }
    site.class.interfaces.push(interface.into());
    let mut captures = Vec::new();
    for (number, descriptor) in (1..).zip(parameters(site.signature)) {
        let name = format!("arg${number}");
        let field = site.add_field(name, descriptor, flags::PRIVATE | flags::FINAL);
        captures.push(CapturedField { field, descriptor });
    }
    let lambda = Lambda {
        target: implementation(site)?,
        erased: method_type(site, ERASED_TYPE)?,
        instantiated: method_type(site, INSTANTIATED_TYPE)?,
        captures,
    };

    let mut signatures = vec![lambda.erased.clone()];
    let options = if site.arguments.len() > OPTIONS {
        int(site, OPTIONS)?
    } else {
        0
    };
    let mut next = OPTIONS + 1;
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

fn int(site: &SiteBuilder, index: usize) -> Result<i32> {
    if let Constant::Int(value) = site.argument(index)? {
        Ok(value)
    } else {
        Err(bad_arguments())
    }
}

/// The positions of the arguments counted by the one at `next`, which moves past them.
fn counted(site: &SiteBuilder, next: &mut usize) -> Result<std::ops::Range<usize>> {
    let count = u8::try_from(int(site, *next)?).map_err(|_| bad_arguments())?;
    let start = *next + 1;
    *next = start + usize::from(count);
    Ok(start..*next)
}

fn method_type(site: &SiteBuilder, index: usize) -> Result<String> {
    let Constant::MethodType(proto) = site.argument(index)? else {
        return Err(bad_arguments());
    };
    Ok(site.pool.signature(proto)?.into())
}

fn implementation(site: &SiteBuilder) -> Result<LambdaTarget> {
    let Constant::MethodHandle(handle) = site.argument(IMPLEMENTATION)? else {
        return Err(bad_arguments());
    };
    let describe = |index: MethodIdx, kind: InvokeKind, reference_kind: i32| {
        let method = site.pool.method_as_called(index)?;
        // This bounds the registers of the forwarder.
        descriptors::argument_registers(method.signature, true)?;
        let class = site.pool.type_descriptor(method.class)?.into();
        Ok(LambdaTarget {
            index,
            kind,
            reference_kind,
            class,
            name: method.name.into(),
            signature: method.signature.into(),
        })
    };
    match site.pool.method_handle(handle)? {
        MethodHandleSymbol::InvokeInstance(method) => describe(method, InvokeKind::Virtual, 5),
        MethodHandleSymbol::InvokeStatic(method) => describe(method, InvokeKind::Static, 6),
        MethodHandleSymbol::InvokeDirect(method) => describe(method, InvokeKind::Direct, 7),
        MethodHandleSymbol::InvokeConstructor(method) => describe(method, InvokeKind::Direct, 8),
        MethodHandleSymbol::InvokeInterface(method) => describe(method, InvokeKind::Interface, 9),
        _ => Err(bad_arguments()),
    }
}

impl LambdaTarget {
    fn is_constructor(&self) -> bool {
        self.name == "<init>"
    }

    /// The types of the values that the lambda must supply: the receiver, then the parameters.
    fn argument_types(&self) -> Vec<&str> {
        let mut types = Vec::new();
        if self.kind != InvokeKind::Static && !self.is_constructor() {
            types.push(self.class.as_str());
        }
        types.extend(parameters(&self.signature));
        types
    }

    fn emit_call(&self, code: &mut SiteBody, args: &[SizedReg]) -> Result<()> {
        let method = self.index;
        let args = registers(args);
        let declared = code.pool.method(method)?;
        let insn = match code.pool.polymorphic_proto(method, &declared)? {
            Some(proto) => Insn::InvokePolymorphic {
                method,
                proto,
                args,
            },
            None => Insn::Invoke {
                kind: self.kind,
                method,
                args,
            },
        };
        code.emit(insn);
        Ok(())
    }
}

impl Lambda<'_> {
    /// Adds the interface's method with this signature. It passes the captured values and then its
    /// own arguments to the implementation.
    fn add_forwarder(&self, site: &mut SiteBuilder, signature: &str) -> Result<()> {
        let target = &self.target;
        let wanted = target.argument_types();
        let count = parameters(signature).count();
        let fits_target = wanted.len() == self.captures.len() + count;
        let fits_instantiated = parameters(&self.instantiated).count() == count;
        if !fits_target || !fits_instantiated {
            return Err(bad_arguments());
        }

        let mut code = new_body(site.pool, signature, false, wanted.len() + 1)?;
        let this = code.arguments[0].reg;
        let result = temporary(wanted.len());
        let mut args = Vec::with_capacity(wanted.len() + 1);
        for (index, capture) in self.captures.iter().enumerate() {
            args.push(code.get(this, capture.field, capture.descriptor, temporary(index)));
        }
        let types = parameters(signature).zip(parameters(&self.instantiated));
        for (position, (erased, actual)) in types.enumerate() {
            let index = args.len();
            let incoming = code.arguments[position + 1];
            let value = code.convert(incoming, erased, actual, temporary(index));
            args.push(code.convert(value, actual, wanted[index], temporary(index)));
        }
        if target.is_constructor() {
            args.insert(0, code.new_instance(&target.class, result));
        }
        target.emit_call(&mut code, &args)?;

        let returned = return_type(signature);
        if returned == "V" {
            code.emit(Insn::ReturnVoid);
        } else if target.is_constructor() {
            let value = code.convert(SizedReg::object(result), &target.class, returned, result);
            code.leave(value);
        } else {
            let produced = return_type(&target.signature);
            if produced == "V" {
                return Err(bad_arguments());
            }
            let value = code.result(produced, result);
            let value = code.convert(value, produced, returned, result);
            code.leave(value);
        }
        let code = code.finish();
        site.add_method(site.name, signature, flags::PUBLIC, code)
    }

    /// Adds the constructor and, if nothing is captured, the one instance.
    fn add_construction(&self, site: &mut SiteBuilder) -> Result<Replacement> {
        let parameters_end = site.signature.len() - return_type(site.signature).len();
        let signature = [&site.signature[..parameters_end], "V"].concat();
        let mut code = new_body(site.pool, &signature, false, 0)?;
        let this = code.arguments[0];
        code.construct(OBJECT, "()V", &[this]);
        for (index, capture) in self.captures.iter().enumerate() {
            code.emit(Insn::InstancePut {
                access: Access::of(capture.descriptor),
                src: code.arguments[index + 1].reg,
                object: this.reg,
                field: capture.field,
            });
        }
        code.emit(Insn::ReturnVoid);
        let code = code.finish();
        site.add_method("<init>", &signature, flags::CONSTRUCTOR, code)?;
        let class = site.class.descriptor.clone();
        if !self.captures.is_empty() {
            return Ok(Replacement::New {
                class: site.pool.add_type(&class),
                constructor: site.pool.add_method(&class, "<init>", &signature),
            });
        }

        let field = site.add_field("INSTANCE".into(), &class, flags::STATIC | flags::FINAL);
        let mut code = new_body(site.pool, "()V", true, 1)?;
        let instance = code.new_instance(&class, temporary(0));
        code.construct(&class, "()V", &[instance]);
        code.emit(Insn::StaticPut {
            access: Access::Object,
            src: instance.reg,
            field,
        });
        code.emit(Insn::ReturnVoid);
        let code = code.finish();
        site.add_method("<clinit>", "()V", flags::STATIC | flags::CONSTRUCTOR, code)?;
        Ok(Replacement::Singleton(field))
    }

    /// Adds the method that serializes the lambda as a `SerializedLambda`.
    fn add_write_replace(&self, site: &mut SiteBuilder) -> Result<()> {
        const SIGNATURE: &str = "()Ljava/lang/Object;";
        const SERIALIZED: &str = "Ljava/lang/invoke/SerializedLambda;";
        let target = &self.target;
        let mut code = new_body(site.pool, SIGNATURE, false, 11)?;
        let this = code.arguments[0].reg;
        let array = temporary(10);
        code.new_object_array(self.captures.len(), array, temporary(0));
        for (index, &CapturedField { field, descriptor }) in (0..).zip(&self.captures) {
            let value = code.get(this, field, descriptor, temporary(0));
            let src = code.convert(value, descriptor, OBJECT, temporary(0)).reg;
            code.put_element(array, index, src, temporary(1));
        }
        let args = [
            code.new_instance(SERIALIZED, temporary(0)),
            code.class(site.host, temporary(1)),
            load_text(
                &mut code,
                internal_name(return_type(site.signature)),
                temporary(2),
            ),
            load_text(&mut code, site.name, temporary(3)),
            load_text(&mut code, &self.erased, temporary(4)),
            code.int(target.reference_kind, temporary(5)),
            load_text(&mut code, internal_name(&target.class), temporary(6)),
            load_text(&mut code, &target.name, temporary(7)),
            load_text(&mut code, &target.signature, temporary(8)),
            load_text(&mut code, &self.instantiated, temporary(9)),
            SizedReg::object(array),
        ];
        let constructor = format!(
            "(Ljava/lang/Class;{}I{}[{OBJECT})V",
            STRING.repeat(3),
            STRING.repeat(4)
        );
        code.construct(SERIALIZED, &constructor, &args);
        code.leave(args[0]);
        let code = code.finish();
        let access = flags::PRIVATE | flags::FINAL;
        site.add_method("writeReplace", SIGNATURE, access, code)
    }
}
